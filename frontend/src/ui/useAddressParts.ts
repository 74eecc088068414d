import { useSearchParams } from "react-router";

/** The URL's query, and the way to set or, with null, remove some of its parts. */
export function useAddressParts() {
  const [params, setParams] = useSearchParams();
  const change = (parts: Record<string, string | null | undefined>, replace = true) => {
    const next = new URLSearchParams(params);
    for (const [name, value] of Object.entries(parts)) {
      if (value == null) next.delete(name);
      else next.set(name, value);
    }
    // Without flushSync a checkbox that follows the URL would spring back for a moment.
    setParams(next, { replace, flushSync: true });
  };
  return [params, change] as const;
}
