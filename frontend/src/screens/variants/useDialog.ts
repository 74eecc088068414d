import { useSearchParams } from "react-router";

/** The dialog that the URL opens on an editing screen, and the way to open another or none. */
export function useDialog() {
  const [params, setParams] = useSearchParams();
  const open = (name: string | null) => {
    const next = new URLSearchParams(params);
    if (name) next.set("open", name);
    else next.delete("open");
    setParams(next, { replace: true });
  };
  return [params.get("open"), open] as const;
}
