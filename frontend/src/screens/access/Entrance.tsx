import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useEffect, useRef } from "react";
import { readSession } from "../../api/accounts";
import { lookAgain, useSession } from "../../api/session";
import { Pending } from "../../ui/Placeholder";
import { LoginForm } from "./LoginForm";
import "./access.css";

/** Shows the app once it is known who uses it. The address stays, so a link leads to its view after the login. */
export function Entrance({ children }: { children: ReactNode }) {
  const { session, ended } = useSession();
  const query = useQuery({ queryKey: ["session"], queryFn: () => readSession().then(() => true), staleTime: Infinity });
  // A download is a plain link, which cannot wait for a login: so the page finds out before the user clicks one.
  useEffect(() => {
    addEventListener("focus", lookAgain);
    return () => removeEventListener("focus", lookAgain);
  }, []);
  if (!session) return <main className="entrance">{query.error && <Pending query={query} what="app" />}</main>;
  if (!session.role) return <LoginScreen />;
  return (
    <>
      {children}
      {ended && <LoginAgain name={session.name} />}
    </>
  );
}

function LoginScreen() {
  return (
    <main className="entrance">
      <title>Log in · Taktline</title>
      <div className="card stack login">
        <h1 className="brand">
          <img src="/favicon.svg" alt="" width={28} height={28} />
          Taktline
        </h1>
        <p className="soft">Log in to see and balance your plant’s lines.</p>
        <LoginForm />
        <p className="hint">Your administrator makes accounts, and sets a new password if you have lost yours.</p>
      </div>
    </main>
  );
}

/** Lies over the work, which stays as it is, and cannot be dismissed. */
function LoginAgain({ name }: { name: string | null }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const show = () => {
    dialog.current?.showModal();
    dialog.current?.querySelector<HTMLElement>("input:read-write")?.focus();
  };
  useEffect(show, []);
  return (
    <dialog ref={dialog} className="dialog narrow login-again" aria-label="Log in again" onClose={show}>
      <div className="stack padded">
        <h2>{name ? "Your login has ended" : "This server now asks for a login"}</h2>
        <p className="soft">Nothing is lost. Your unsaved edits are sent as soon as you are logged in.</p>
        <LoginForm fixedName={name} />
        {name && (
          <button type="button" className="button quiet" onClick={() => location.reload()}>
            Go on as someone else
          </button>
        )}
      </div>
    </dialog>
  );
}
