import { ApiError, mayPass } from "../api/client";
import { isReadOnly } from "../api/session";
import type { Line, Problem } from "../api/types";
import { type Edited, idsOf, RefusedEdit } from "./entries";
import { keep, leftBehind } from "./keeping";
import { type Collision, changedFields, collisionsOf, fieldsOf, makeRoom, merge, type Side } from "./merge";
import { chained, NO_RENAMES, type Renames, renamesBetween, reversed } from "./renames";

export type Fault = Problem["faults"][number];
export type Standing = "saved" | "saving" | "refused" | "away" | "conflict" | "deleted";

interface Step {
  before: Line;
  after: Line;
  renames: Renames;
}

interface EditorState {
  /** The line on screen. Where a number belongs it may hold text as it was typed, for the server to refuse. */
  draft: Line;
  /** The stored line that the draft builds on. */
  base: Line;
  /** A colleague's line, while it collides with the draft. */
  theirs: Line | null;
  standing: Standing;
  faults: Fault[];
  note: { tone: "info" | "fault"; text: string } | null;
  /** False where the browser would not store the unsaved edits. */
  kept: boolean;
  past: Step[];
  future: Step[];
}

interface Server {
  write: (revision: number, fields: Partial<Line>, renames: Renames) => Promise<Line>;
  read: () => Promise<Line>;
}

const RETRY_MS = 2000;
const MOST_STEPS = 200;

/** The editing of one line: its draft, its history, and the saving of it. It lives on while other screens are open. */
export class Editor {
  state: EditorState;
  private listeners = new Set<() => void>();
  private sending = false;
  private retry = 0;
  /** Drafts that were sent without an answer. The server may have stored one all the same. */
  private unanswered = new Map<Line, Renames>();
  /** From the ids of the base's tasks to the draft's. */
  private renames = NO_RENAMES;

  constructor(
    line: Line,
    private server: Server,
  ) {
    const history = { past: [], future: [] };
    this.state = {
      draft: line,
      base: line,
      theirs: null,
      standing: "saved",
      faults: [],
      note: null,
      kept: true,
      ...history,
    };
    window.addEventListener("beforeunload", (event) => {
      if (this.state.standing !== "saved" && !this.state.kept) event.preventDefault();
    });
    this.recover().catch(() => this.set({ kept: false }));
  }

  subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  edit = (change: (draft: Line) => Edited) => {
    const { draft, past } = this.state;
    try {
      const { line, note, renames = renamesBetween(draft.tasks, line.tasks) } = change(draft);
      if (changedFields(draft, line).length === 0) return;
      // Edits from before the role was taken away can still be discarded.
      if (isReadOnly() && line !== this.state.base) {
        throw new RefusedEdit("Your access is read-only, so the line stays as it is.");
      }
      this.set({ past: [...past.slice(1 - MOST_STEPS), { before: draft, after: line, renames }], future: [] });
      this.renames = chained(this.renames, renames);
      this.show(line, note);
    } catch (error) {
      if (!(error instanceof RefusedEdit)) throw error;
      this.set({ note: { tone: "fault", text: error.message } });
    }
  };

  /** Sets some fields of the line. */
  change = (fields: Partial<Line>) => this.edit((line) => ({ line: { ...line, ...fields } }));

  undo = () => {
    const { past, future } = this.state;
    const step = past.at(-1);
    if (!step) return;
    this.set({ past: past.slice(0, -1), future: [...future, step] });
    this.replay(step.after, step.before, reversed(step.renames));
  };

  redo = () => {
    const { past, future } = this.state;
    const step = future.at(-1);
    if (!step) return;
    this.set({ past: [...past, step], future: future.slice(0, -1) });
    this.replay(step.before, step.after, step.renames);
  };

  discard = () =>
    this.edit(() => ({
      line: this.state.base,
      renames: reversed(this.renames),
      note: "The unsaved edits are discarded.",
    }));

  dismiss = () => this.set({ note: null });

  /** Takes in the stored line, if it is newer than the draft's base. */
  receive(line: Line) {
    if (this.sending || line.revision <= (this.state.theirs ?? this.state.base).revision) return;
    this.absorb(line);
    this.save();
  }

  resolve(choose: (collision: Collision) => Side) {
    const { base, draft, theirs } = this.state;
    if (!theirs) return;
    this.set({ base: theirs, theirs: null });
    this.show(merge(base, draft, theirs, choose));
  }

  save = async () => {
    if (this.sending) return;
    clearTimeout(this.retry);
    this.sending = true;
    try {
      while (!this.state.theirs && this.unsaved().length + this.unanswered.size > 0) await this.send();
      this.set({ standing: this.state.theirs ? "conflict" : "saved", faults: [] });
    } catch (error) {
      this.fail(error);
    } finally {
      this.sending = false;
      this.keep();
    }
  };

  private set(change: Partial<EditorState>) {
    this.state = { ...this.state, ...change };
    for (const listener of this.listeners) listener();
  }

  private unsaved() {
    return changedFields(this.state.base, this.state.draft);
  }

  private show(draft: Line, note?: string) {
    this.set({ draft, note: note ? { tone: "info", text: note } : null });
    this.keep();
    this.save();
  }

  /** A step is taken again by merging, so that what a colleague has changed since stays. */
  private replay(from: Line, to: Line, renames: Renames) {
    const { draft } = this.state;
    const blocked = collisionsOf(from, to, draft).length > 0;
    const line = merge(from, to, draft, () => "theirs");
    this.renames = chained(this.renames, renames);
    this.show(line, blocked ? "What someone else has changed since was left as it is." : undefined);
  }

  private keep() {
    const { base, draft } = this.state;
    const fields = this.unsaved();
    if (fields.length + this.unanswered.size === 0 && !this.sending) this.renames = NO_RENAMES;
    const { renames } = this;
    const kept = fields.length ? { base: fieldsOf(base, fields), draft: fieldsOf(draft, fields), renames } : null;
    return keep(base.id, kept).catch(() => this.set({ kept: false }));
  }

  private async send() {
    if (this.unanswered.size > 0) return this.absorb(await this.server.read());
    const { base, draft } = this.state;
    const { renames } = this;
    this.set({ standing: "saving" });
    try {
      const { revision } = await this.server.write(base.revision, fieldsOf(draft, this.unsaved()), renames);
      this.renames = chained(reversed(renames), this.renames);
      this.set({ base: { ...draft, revision }, faults: [] });
    } catch (error) {
      const status = error instanceof ApiError ? error.status : undefined;
      if (status === 409) return this.absorb(await this.server.read());
      if (status === 422 && draft !== this.state.draft) return; // The faults are those of an earlier draft.
      if (mayPass(error)) this.unanswered.set(draft, renames);
      throw error;
    }
  }

  private fail(error: unknown) {
    if (!(error instanceof ApiError)) throw error;
    if (mayPass(error)) {
      this.retry = window.setTimeout(this.save, RETRY_MS);
      return this.set({ standing: "away", faults: [] });
    }
    const faults = error.faults.length ? error.faults : [{ place: "", message: error.message, path: [] }];
    this.set(error.status === 404 ? { standing: "deleted", faults: [] } : { standing: "refused", faults });
  }

  private absorb(theirs: Line) {
    const [arrived, delivered = NO_RENAMES] =
      [...this.unanswered].find(([sent]) => changedFields(sent, theirs).length === 0) ?? [];
    this.unanswered.clear();
    this.renames = chained(reversed(delivered), this.renames);
    const base = arrived ?? this.state.base;
    const { draft } = this.state;
    if (changedFields(base, theirs).length === 0) return this.set({ base: theirs, theirs: null });
    if (changedFields(base, draft).length === 0) return this.set({ base: theirs, draft: theirs, theirs: null });

    const { line, tasks, variants } = makeRoom(base, draft, theirs);
    // A task that only the draft had is in no balance, and its former id may be that of a task of theirs.
    const stored = new Set(idsOf(base.tasks));
    this.renames = new Map([...chained(this.renames, tasks)].filter(([id]) => stored.has(id)));
    const moved = [...tasks, ...variants]
      .map(([id, next]) => ` Both of you added “${id}”, so yours is now “${next}”.`)
      .join("");
    if (collisionsOf(base, line, theirs).length > 0) {
      return this.set({ draft: line, theirs, note: moved ? { tone: "info", text: moved } : null });
    }
    const text = `Someone else changed this line meanwhile. Their edits and yours are merged.${moved}`;
    this.set({
      base: theirs,
      theirs: null,
      draft: merge(base, line, theirs, () => "mine"),
      note: { tone: "info", text },
    });
  }

  private async recover() {
    const kept = await leftBehind(this.state.base.id);
    if (!kept || this.state.standing !== "saved") return;
    const stored = this.state.base;
    const draft = { ...stored, ...kept.draft };
    this.set({ base: { ...stored, ...kept.base }, draft });
    // Where the server has the tasks as they were left, the write arrived, and its renames with it.
    this.renames = (changedFields(stored, draft).includes("tasks") && kept.renames) || NO_RENAMES;
    this.absorb(stored);
    await this.keep();
    if (this.state.kept) await kept.forget();
    await this.save();
    await this.recover();
  }
}
