import { Printer } from "lucide-react";
import { Link } from "react-router";
import { useOpenLine } from "../line/openLine";

/** Leads to the printed pages of a balance, named as in the Balance screen's URL. */
export function PrintLink({ of }: { of: string }) {
  const { line } = useOpenLine();
  return (
    <Link to={`/lines/${line.id}/print?${new URLSearchParams({ of })}`} className="button quiet" aria-label="Print">
      <Printer />
      <span className="wide-only">Print</span>
    </Link>
  );
}
