import { ApiError, mayPass } from "../../api/client";
import { createHandBalance, saveHandBalance } from "../../api/hand";
import type { HandBalance, HandWork } from "../../api/types";
import { same } from "../../editing/merge";
import type { Renames } from "../../editing/renames";
import { withRenames } from "./edits";

export interface SessionState {
  /** As the server last had it. */
  record: HandBalance;
  work: HandWork;
  past: HandWork[];
  future: HandWork[];
  saved: boolean;
  failure: Error | null;
  /** The balance that someone else changed or deleted, so that this work went on as a copy. */
  forkedFrom: string | null;
}

const MOST_UNDONE = 200;
/** Milliseconds. Saving waits, so that the server answers with an edit's figures first. */
const SAVE_DELAY = 300;
const RETRY_DELAY = 2000;

const workOf = ({ name, balance, layout, pinned, closed }: HandBalance) => ({ name, balance, layout, pinned, closed });

/** Sessions outlive their screen, so that saving goes on and undo still works after a look at another one. */
const sessions = new Map<string, Session>();

export function sessionOf(record: HandBalance): Session {
  const session = sessions.get(record.id) ?? new Session(record);
  sessions.set(record.id, session);
  return session;
}

/** The server renames tasks in the stored balances of a line. This does so in what undo would bring back. */
export function followRenames(lineId: string, renames: Renames) {
  for (const session of sessions.values()) if (session.state.record.line_id === lineId) session.rename(renames);
}

addEventListener("beforeunload", (event) => {
  if ([...sessions.values()].some(({ state }) => !state.saved)) event.preventDefault();
});

/** The editing of one balance in this tab: its history, and the saving of each change. */
export class Session {
  state: SessionState;
  private listeners = new Set<() => void>();
  private timer: number | undefined;
  private saving: Promise<void> | undefined;

  constructor(record: HandBalance) {
    this.state = { record, work: workOf(record), past: [], future: [], saved: true, failure: null, forkedFrom: null };
  }

  subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  edit(work: HandWork) {
    const { work: before, past } = this.state;
    if (same(work, before)) return;
    this.change({ work, past: [...past.slice(-MOST_UNDONE), before], future: [] });
  }

  undo() {
    const { work, past, future } = this.state;
    if (past.length) this.change({ work: past.at(-1), past: past.slice(0, -1), future: [...future, work] });
  }

  redo() {
    const { work, past, future } = this.state;
    if (future.length) this.change({ work: future.at(-1), past: [...past, work], future: future.slice(0, -1) });
  }

  /** Takes up what the server has, unless edits here are still on their way. Undo brings back what it replaces. */
  follow(record: HandBalance) {
    const { record: known, saved, work, past } = this.state;
    if (record.id !== known.id || record.revision < known.revision) return;
    if (record.revision === known.revision || same(workOf(record), work)) this.set({ record });
    else if (saved) this.set({ record, work: workOf(record), past: [...past, work], future: [] });
  }

  rename(renames: Renames) {
    const { work, past, future } = this.state;
    const renamed = (each: HandWork) => withRenames(each, renames);
    this.set({ work: renamed(work), past: past.map(renamed), future: future.map(renamed) });
  }

  forget = () => this.set({ forkedFrom: null });

  /** Saves, also what is unchanged: the balance then counts as up to date with its line. */
  change(change: Partial<SessionState> = {}) {
    this.set({ work: { ...this.state.work }, ...change, saved: false });
    this.saveAfter(SAVE_DELAY);
  }

  /** Ends when the server has all edits, or has failed to take them. */
  async flush() {
    clearTimeout(this.timer);
    this.saving ??= this.save().finally(() => {
      this.saving = undefined;
    });
    await this.saving;
  }

  private async save() {
    try {
      while (!this.state.saved) {
        const { work } = this.state;
        const record = await this.store(work);
        this.set({ record, failure: null, saved: this.state.work === work });
      }
    } catch (error) {
      this.set({ failure: error as Error });
      if (mayPass(error)) this.saveAfter(RETRY_DELAY);
    }
  }

  private async store(work: HandWork): Promise<HandBalance> {
    const { id, revision, line_id } = this.state.record;
    try {
      return await saveHandBalance(id, revision, work);
    } catch (error) {
      if (!(error instanceof ApiError && [404, 409].includes(error.status))) throw error;
    }
    const renamed = (each: HandWork) => ({ ...each, name: `${work.name.slice(0, 180)} (my version)` });
    const record = await createHandBalance(line_id, renamed(work));
    sessions.delete(id);
    sessions.set(record.id, this);
    const { work: latest, past, future } = this.state;
    this.set({ record, forkedFrom: id, work: renamed(latest), past: past.map(renamed), future: future.map(renamed) });
    return record;
  }

  private saveAfter(delay: number) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush(), delay);
  }

  private set(change: Partial<SessionState>) {
    this.state = { ...this.state, ...change };
    for (const listener of this.listeners) listener();
  }
}
