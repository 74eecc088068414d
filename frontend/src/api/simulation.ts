import type { Readable } from "openapi-typescript-helpers";
import type { components } from "./schema";

type Schemas = Readable<components["schemas"]>;

export type SimulationRun = Schemas["SimulationRun"];
export type SimulationRequest = SimulationRun["request"];
export type SimulationReport = SimulationRun["report"];
export type SimulationSetting = Schemas["SimulationSetting"];
export type SimulationFigures = Schemas["SimulationFigures"];
export type SimulatedOperator = Schemas["SimulatedOperator"];
export type Estimate = Schemas["Estimate"];
