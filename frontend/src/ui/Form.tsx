import type { ReactNode } from "react";

interface FormProps {
  className?: string;
  onSubmit: () => void;
  children: ReactNode;
}

/** The browser cannot point at a faulty field inside a closed section, so this opens it. */
function openFolds({ target }: { target: EventTarget }) {
  (target as HTMLElement).closest("details")?.setAttribute("open", "");
}

/** A form that stays on its page. */
export function Form({ className = "stack", onSubmit, children }: FormProps) {
  return (
    <form
      className={className}
      onInvalid={openFolds}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit();
      }}
    >
      {children}
    </form>
  );
}
