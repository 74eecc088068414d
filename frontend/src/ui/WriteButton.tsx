import type { ButtonHTMLAttributes } from "react";
import { useReadOnly } from "../api/session";

/** A button that stores, starts or stops something, which a viewer cannot do. */
export function WriteButton(props: ButtonHTMLAttributes<HTMLButtonElement>) {
  const barred = useReadOnly() && { disabled: true, title: "Your access is read-only" };
  return <button type="button" className="button" {...props} {...barred} />;
}
