import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import type { User } from "../../api/accounts";
import { moment } from "../../ui/words";

interface AccountCardProps {
  title: string;
  hint: ReactNode;
  adding: string;
  onAdd: () => void;
  children: ReactNode;
}

export function AccountCard({ title, hint, adding, onAdd, children }: AccountCardProps) {
  return (
    <section className="card" aria-label={title}>
      <header className="card-head">
        <h2>{title}</h2>
        <span className="hint">{hint}</span>
        <button type="button" className="button push" onClick={onAdd}>
          <Plus />
          {adding}
        </button>
      </header>
      {children}
    </section>
  );
}

interface AccountTableProps<Account> {
  accounts: Account[];
  remark: (account: Account) => ReactNode;
  role: (account: Account) => ReactNode;
  actions: (account: Account) => ReactNode;
}

export function AccountTable<Account extends User>({ accounts, remark, role, actions }: AccountTableProps<Account>) {
  return (
    <table className="table">
      <thead>
        <tr>
          <th>Name</th>
          <th>Role</th>
          <th>Added</th>
          <th>Last used</th>
          <th>
            <span className="unseen">Actions</span>
          </th>
        </tr>
      </thead>
      <tbody>
        {accounts.map((account) => (
          <tr key={account.id}>
            <th scope="row">
              {account.name} <span className="hint">{remark(account)}</span>
            </th>
            <td>{role(account)}</td>
            <td className="soft">
              {moment(account.created_at)}
              {account.created_by && ` by ${account.created_by}`}
            </td>
            <td className="soft">{account.used_at ? moment(account.used_at) : "Never"}</td>
            <td className="number">{actions(account)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
