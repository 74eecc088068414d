/** Who is logged in, and what becomes of a call when that has changed. */

import { useSyncExternalStore } from "react";
import type { components } from "./schema";

export type Session = components["schemas"]["Session"];
export type Role = NonNullable<Session["role"]>;

interface SessionState {
  /** As this page last knew it. It stays when the login ends, so that the work on screen stays too. */
  session: Session | null;
  /** The login has ended, and calls wait for the next. */
  ended: boolean;
}

export const SESSION = "/api/v1/session";

let state: SessionState = { session: null, ended: false };
const listeners = new Set<() => void>();

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export const useSession = () => useSyncExternalStore(subscribe, () => state);

export const isReadOnly = () => state.session?.role === "viewer";

export const useReadOnly = () => useSession().session?.role === "viewer";

/** Takes in what the server says. Another user's login, as from another tab, does not continue this page's work. */
export function learn(session: Session) {
  const before = state.session;
  const ended = Boolean(before?.role) && (!session.role || (before?.name !== null && session.name !== before?.name));
  state = { session: ended ? before : session, ended };
  for (const listener of listeners) listener();
}

/** Asks the server who is logged in. Without an answer, what is known stands. */
export async function lookAgain() {
  const asked = state;
  const response = await fetch(SESSION).catch(() => null);
  const session = response?.ok && (await response.json().catch(() => null));
  if (session && state === asked) learn(session);
}

const loggedIn = () =>
  new Promise<void>((resolve) => {
    if (!state.ended) return resolve();
    const stop = subscribe(() => {
      if (state.ended) return;
      stop();
      resolve();
    });
  });

/** Sends a call with the token against forgery. If the login has ended, the call waits for the next, and is repeated. */
export async function fetchLoggedIn(request: Request): Promise<Response> {
  if (new URL(request.url).pathname !== SESSION) await loggedIn();
  const token = state.session?.csrf_token;
  const attempt = request.clone();
  if (token) attempt.headers.set("X-CSRF-Token", token);
  const response = await fetch(attempt);
  if (![401, 403].includes(response.status) || new URL(request.url).pathname === SESSION) return response;
  await lookAgain();
  return state.ended || state.session?.csrf_token !== token ? fetchLoggedIn(request) : response;
}
