import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { logIn } from "../../api/accounts";
import { Form } from "../../ui/Form";
import { TextField } from "../../ui/fields";
import { Notice } from "../../ui/Notice";
import { capitalised } from "../../ui/words";

export function LoginForm({ fixedName }: { fixedName?: string | null }) {
  const [name, setName] = useState(fixedName ?? "");
  const [password, setPassword] = useState("");
  const login = useMutation({ mutationFn: logIn, onError: () => setPassword(""), gcTime: 0 });
  return (
    <Form onSubmit={() => login.mutate({ name, password })}>
      <TextField
        label="Name"
        required
        autoFocus
        autoComplete="username"
        autoCapitalize="none"
        readOnly={Boolean(fixedName)}
        value={name}
        onChange={setName}
      />
      <TextField
        label="Password"
        type="password"
        required
        autoComplete="current-password"
        value={password}
        onChange={setPassword}
      />
      {login.error && <Notice tone="fault" title={capitalised(login.error.message)} />}
      <button type="submit" className="button primary" disabled={login.isPending}>
        Log in
      </button>
    </Form>
  );
}
