import { useMutation, useQueryClient } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { Role } from "../../api/session";
import { Dialog } from "../../ui/Dialog";
import { Form } from "../../ui/Form";
import { TextField } from "../../ui/fields";
import { Refusal } from "../../ui/Notice";

export const ROLE_WORDS: Record<Role, string> = {
  viewer: "Viewer",
  engineer: "Engineer",
  administrator: "Administrator",
};

export const ROLE_HINTS: Record<Role, string> = {
  viewer: "Reads, prints and exports everything, and changes nothing.",
  engineer: "Also edits lines and starts runs.",
  administrator: "Also manages users and API keys.",
};

/** A change to the accounts, after which their lists are read again. */
export function useAccountChange<Result, Input = void>(
  change: (input: Input) => Promise<Result>,
  onDone?: (result: Result) => void,
) {
  const client = useQueryClient();
  return useMutation({
    mutationFn: change,
    gcTime: 0,
    onSuccess: (result) => {
      onDone?.(result);
      return client.invalidateQueries({ queryKey: ["accounts"] });
    },
  });
}

interface FormDialogProps {
  title: string;
  verb: string;
  action: { mutate: () => void; isPending: boolean; error: Error | null };
  onClose: () => void;
  children: ReactNode;
}

export function FormDialog({ title, verb, action, onClose, children }: FormDialogProps) {
  return (
    <Dialog title={title} narrow onClose={onClose}>
      <Form className="stack padded" onSubmit={() => action.mutate()}>
        {children}
        <Refusal title="That did not work" error={action.error} />
        <button type="submit" className="button primary push" disabled={action.isPending}>
          {verb}
        </button>
      </Form>
    </Dialog>
  );
}

export function NewPassword(field: { label: string; value: string; onChange: (value: string) => void }) {
  const hint = "At least 8 characters. A few words are better than a few signs.";
  return <TextField {...field} type="password" required minLength={8} autoComplete="new-password" hint={hint} />;
}
