import { useQuery } from "@tanstack/react-query";
import { Check, Copy, KeyRound } from "lucide-react";
import { useRef, useState } from "react";
import { type ApiKey, addKey, keysQuery, revokeKey } from "../../api/accounts";
import { Confirm } from "../../ui/Confirm";
import { Dialog } from "../../ui/Dialog";
import { choicesOf, SelectField, TextField } from "../../ui/fields";
import { Pending, Placeholder } from "../../ui/Placeholder";
import { AccountCard, AccountTable } from "./AccountCard";
import { FormDialog, ROLE_HINTS, ROLE_WORDS, useAccountChange } from "./forms";

const KEY_ROLES = choicesOf({ viewer: ROLE_WORDS.viewer, engineer: ROLE_WORDS.engineer });

export function Keys() {
  const query = useQuery(keysQuery);
  const [open, setOpen] = useState<"new" | ApiKey | null>(null);
  const close = () => setOpen(null);
  const hint = (
    <>
      With a key, a plant system calls the <a href="/docs">REST API</a>.
    </>
  );
  return (
    <AccountCard title="API keys" hint={hint} adding="New key" onAdd={() => setOpen("new")}>
      {!query.data ? (
        <Pending query={query} what="keys" />
      ) : query.data.total === 0 ? (
        <Placeholder icon={KeyRound} title="No keys yet">
          <p>Give each system a key of its own, so that its changes bear its name and you can revoke it alone.</p>
        </Placeholder>
      ) : (
        <AccountTable
          accounts={query.data.items}
          remark={(key) => `tl_…${key.ending}`}
          role={(key) => ROLE_WORDS[key.role]}
          actions={(key) => (
            <button
              type="button"
              className="button quiet small"
              aria-label={`Revoke ${key.name}`}
              onClick={() => setOpen(key)}
            >
              Revoke
            </button>
          )}
        />
      )}
      {open === "new" ? <NewKey onClose={close} /> : open && <Revoke apiKey={open} onClose={close} />}
    </AccountCard>
  );
}

function NewKey({ onClose }: { onClose: () => void }) {
  const [name, setName] = useState("");
  const [role, setRole] = useState<ApiKey["role"]>("engineer");
  const [secret, setSecret] = useState("");
  const add = useAccountChange(
    () => addKey({ name, role }),
    (key) => setSecret(key.secret),
  );
  if (secret) return <Secret secret={secret} onClose={onClose} />;
  return (
    <FormDialog title="New key" verb="Make key" action={add} onClose={onClose}>
      <TextField
        label="Name"
        hint="The system that will use it."
        required
        maxLength={64}
        value={name}
        onChange={setName}
      />
      <SelectField label="Role" hint={ROLE_HINTS[role]} choices={KEY_ROLES} value={role} onChange={setRole} />
    </FormDialog>
  );
}

function Secret({ secret, onClose }: { secret: string; onClose: () => void }) {
  const field = useRef<HTMLInputElement>(null);
  const [copied, setCopied] = useState(false);
  // A plant's plain HTTP address does not get the clipboard API.
  const copy = () => {
    field.current?.select();
    setCopied(document.execCommand("copy"));
  };
  return (
    <Dialog title="Copy the key now" narrow onClose={onClose}>
      <div className="stack padded">
        <p>Only a hash of it is stored, so it cannot be shown again.</p>
        <input ref={field} className="input secret" aria-label="API key" readOnly value={secret} />
        <p className="hint">
          Send it with each request, as <code>Authorization: Bearer KEY</code>.
        </p>
        <div className="row">
          <button type="button" className="button push" onClick={copy}>
            {copied ? <Check /> : <Copy />}
            {copied ? "Copied" : "Copy"}
          </button>
          <button type="button" className="button primary" onClick={onClose}>
            Done
          </button>
        </div>
      </div>
    </Dialog>
  );
}

function Revoke({ apiKey, onClose }: { apiKey: ApiKey; onClose: () => void }) {
  const revoke = useAccountChange(() => revokeKey(apiKey.id), onClose);
  return (
    <Confirm title="Revoke key" verb="Revoke" action={revoke} onClose={onClose}>
      “{apiKey.name}” stops working at once, and for good. What it has stored stays.
    </Confirm>
  );
}
