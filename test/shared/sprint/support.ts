import { buildReport } from "../../../shared/report/report.js";
import { NOW, teamRepo } from "../../client/support/repos.js";
import { snapshotsOf } from "../../support/made-up.js";

export const teamSnapshot = snapshotsOf(teamRepo());

export const teamReport = (sprint: number, settings = {}) => buildReport(teamSnapshot(sprint), settings, NOW);

export const titles = (issues) => issues.map(({ title }) => title);
