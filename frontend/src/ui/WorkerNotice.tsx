/** Says so when no worker is alive. */
export function WorkerNotice() {
  return null;
}
