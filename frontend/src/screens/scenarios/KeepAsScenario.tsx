import { useMutation, useQueryClient } from "@tanstack/react-query";
import { useState } from "react";
import { Link } from "react-router";
import { createScenario, refreshScenarios, type ScenarioChanges } from "../../api/scenarios";
import type { Balance, Line } from "../../api/types";
import { Dialog } from "../../ui/Dialog";
import { Form } from "../../ui/Form";
import { Refusal } from "../../ui/Notice";
import { NameFields } from "./NameFields";

interface KeepAsScenarioProps {
  line: Line;
  /** A suggestion, which the user may change. */
  name: string;
  /** Such as `{ takt }` or `{ demand }`. The balance's own takt needs no mention. */
  changes?: Partial<ScenarioChanges>;
  balance: Balance;
  onClose: () => void;
}

/** A dialog that keeps a balance as a scenario, and then offers to open it. */
export function KeepAsScenario({ line, name, changes, balance, onClose }: KeepAsScenarioProps) {
  const client = useQueryClient();
  const [naming, setNaming] = useState({ name, notes: "" });
  const keep = useMutation({
    mutationFn: () => createScenario(line.id, { ...naming, changes, balance }),
    onSuccess: () => refreshScenarios(client, line.id),
  });
  return (
    <Dialog title="Keep as scenario" narrow onClose={onClose}>
      {keep.data ? (
        <div className="stack padded">
          <p role="status" className="scenario-text">
            “{keep.data.name}” is kept among the scenarios of this line.
          </p>
          <div className="row">
            <button type="button" className="button push" onClick={onClose}>
              Stay here
            </button>
            <Link className="button primary" to={`/lines/${line.id}/scenarios?open=${keep.data.id}`}>
              Open scenario
            </Link>
          </div>
        </div>
      ) : (
        <Form className="stack padded" onSubmit={() => keep.mutate()}>
          <NameFields value={naming} onChange={setNaming} />
          <Refusal title="The scenario was not kept" error={keep.error} />
          <div className="row">
            <button type="submit" className="button primary push" disabled={keep.isPending}>
              Keep scenario
            </button>
          </div>
        </Form>
      )}
    </Dialog>
  );
}
