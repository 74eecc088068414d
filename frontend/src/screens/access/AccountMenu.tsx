import { useMutation } from "@tanstack/react-query";
import { CircleUserRound, Eye } from "lucide-react";
import { useId, useRef, useState } from "react";
import { Link } from "react-router";
import { changeOwnPassword, logOut } from "../../api/accounts";
import { useSession } from "../../api/session";
import { Dialog } from "../../ui/Dialog";
import { TextField } from "../../ui/fields";
import { Refusal } from "../../ui/Notice";
import { FormDialog, NewPassword, ROLE_WORDS } from "./forms";

/** Who is logged in, at the end of the top bar. A server without accounts has none. */
export function AccountMenu() {
  const { session } = useSession();
  const id = useId();
  const menu = useRef<HTMLDivElement>(null);
  const [changing, setChanging] = useState(false);
  const leaving = useMutation({ mutationFn: logOut });
  if (!session?.name || !session.role) return null;
  const { name, role } = session;
  return (
    <>
      <button type="button" className="button quiet account" aria-label={`Account: ${name}`} popoverTarget={id}>
        <CircleUserRound />
        <span className="clip">{name}</span>
      </button>
      <div ref={menu} id={id} className="menu account-menu" popover="auto">
        <p>
          <b>{name}</b>
          <span className="hint">{ROLE_WORDS[role]}</span>
        </p>
        {role === "administrator" && (
          <Link to="/accounts" onClick={() => menu.current?.hidePopover()}>
            Users and API keys
          </Link>
        )}
        <button type="button" onClick={() => setChanging(true)}>
          Change password
        </button>
        <button type="button" onClick={() => leaving.mutate()}>
          Log out
        </button>
        <Refusal title="You are still logged in" error={leaving.error} />
      </div>
      {changing && <OwnPassword onClose={() => setChanging(false)} />}
    </>
  );
}

export function ReadOnlyStrip() {
  return (
    <p className="row read-only" role="note">
      <Eye />
      <b>Read-only.</b> As a viewer you can open, print and export everything. Edits and runs take the role of an
      engineer, which your administrator can give you.
    </p>
  );
}

function OwnPassword({ onClose }: { onClose: () => void }) {
  const [current, setCurrent] = useState("");
  const [password, setPassword] = useState("");
  const [repeated, setRepeated] = useState("");
  const change = useMutation({
    mutationFn: async () => {
      if (password !== repeated) throw new Error("The two new passwords differ.");
      await changeOwnPassword({ current, password });
    },
    gcTime: 0,
  });
  if (change.isSuccess) {
    return (
      <Dialog title="Change password" narrow onClose={onClose}>
        <p className="padded" role="status">
          Your password is changed, and you are logged out in every other browser.
        </p>
      </Dialog>
    );
  }
  const typed = { type: "password", required: true };
  return (
    <FormDialog title="Change password" verb="Change" action={change} onClose={onClose}>
      <TextField
        label="Current password"
        {...typed}
        autoComplete="current-password"
        value={current}
        onChange={setCurrent}
      />
      <NewPassword label="New password" value={password} onChange={setPassword} />
      <TextField
        label="New password again"
        {...typed}
        autoComplete="new-password"
        value={repeated}
        onChange={setRepeated}
      />
    </FormDialog>
  );
}
