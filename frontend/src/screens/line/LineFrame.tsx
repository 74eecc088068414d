import { useQuery } from "@tanstack/react-query";
import { FileUp } from "lucide-react";
import { Suspense, useEffect } from "react";
import { Link, NavLink, Outlet, useMatch, useParams } from "react-router";
import { lineDownloads } from "../../api/files";
import { lineQuery } from "../../api/lines";
import { loadPlotly } from "../../charts/plotly";
import { DownloadMenu } from "../../ui/DownloadMenu";
import { Breadcrumb, Frame } from "../../ui/Frame";
import { Loading, Pending } from "../../ui/Placeholder";
import { UnsavedMark } from "../editor/UnsavedMark";
import { outlineWords } from "./openLine";
import { TABS } from "./tabs";
import "./line.css";

/** What all screens of a line share: its name, its tabs and its files. */
export function LineFrame() {
  const { lineId = "" } = useParams();
  const query = useQuery(lineQuery(lineId));
  // Plotly loads while the server fetches and judges, instead of after that.
  const charted = ["balance", "print"].includes(useMatch("/lines/:lineId/:screen")?.params.screen ?? "");
  useEffect(() => {
    if (charted) loadPlotly().catch(() => {}); // The chart tries again, and shows the error.
  }, [charted]);
  if (!query.data) {
    return (
      <Frame>
        <Pending query={query} what="line" />
      </Frame>
    );
  }
  const { line, outline } = query.data;
  const bar = (
    <>
      <title>{`${line.name} · Taktline`}</title>
      <Breadcrumb here={line.name || "Unnamed line"} />
      <nav className="tabs" aria-label="Screens of the line">
        {TABS.map(({ path, title }) => (
          <NavLink key={path} to={path}>
            {title}
          </NavLink>
        ))}
      </nav>
      <UnsavedMark line={line} />
      <span className="hint clip push">{outlineWords(outline).join(" · ")}</span>
      <Link to="import" className="button quiet">
        <FileUp />
        Import again
      </Link>
      <DownloadMenu label="Export line" choices={lineDownloads(line.id)} />
    </>
  );
  return (
    <Frame bar={bar}>
      <Suspense fallback={<Loading>Loading…</Loading>}>
        <Outlet key={line.id} context={query.data} />
      </Suspense>
    </Frame>
  );
}
