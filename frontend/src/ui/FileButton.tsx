import { FolderOpen } from "lucide-react";
import { useRef } from "react";

export function FileButton({
  label,
  primary,
  onFile,
}: {
  label: string;
  primary?: boolean;
  onFile: (file: File) => void;
}) {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" className={primary ? "button primary" : "button"} onClick={() => picker.current?.click()}>
        <FolderOpen />
        {label}
      </button>
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ target }) => {
          if (target.files?.[0]) onFile(target.files[0]);
          // Otherwise picking the same file again, once it is mended, would not count as a change.
          target.value = "";
        }}
      />
    </>
  );
}
