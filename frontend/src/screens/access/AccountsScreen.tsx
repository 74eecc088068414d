import { LockKeyhole, LockKeyholeOpen } from "lucide-react";
import { useSession } from "../../api/session";
import { Breadcrumb, Frame } from "../../ui/Frame";
import { Placeholder } from "../../ui/Placeholder";
import { Keys } from "./Keys";
import { Users } from "./Users";

export function AccountsScreen() {
  const { session } = useSession();
  return (
    <Frame bar={<Breadcrumb here="Users and API keys" />}>
      <title>Users and API keys · Taktline</title>
      {!session?.accounts ? (
        <Placeholder icon={LockKeyholeOpen} title="This server has no accounts">
          <p>
            It listens on this computer only, and asks for no login. To share it, make the first administrator with{" "}
            <code>taktline user add NAME</code>.
          </p>
        </Placeholder>
      ) : session.role === "administrator" ? (
        <div className="accounts">
          <Users />
          <Keys />
        </div>
      ) : (
        <Placeholder icon={LockKeyhole} title="This screen is for administrators">
          <p>Your own password is in the menu under your name.</p>
        </Placeholder>
      )}
    </Frame>
  );
}
