import { lazy } from "react";
import { BalanceScreen } from "../balance/BalanceScreen";
import { MethodsScreen } from "../methods/MethodsScreen";

/** The screens of a line: its balance, its data, and the studies of it. An entry gives a screen its tab and its URL. */
export const TABS = [
  { path: "balance", title: "Balance", Component: BalanceScreen },
  { path: "tasks", title: "Tasks", opensGroup: true, Component: lazy(() => import("../tasks/TasksScreen")) },
  { path: "precedence", title: "Precedence", Component: lazy(() => import("../precedence/PrecedenceScreen")) },
  { path: "variants", title: "Variants", Component: lazy(() => import("../variants/VariantsScreen")) },
  { path: "rules", title: "Rules", Component: lazy(() => import("../rules/RulesScreen")) },
  { path: "what-if", title: "What if", opensGroup: true, Component: lazy(() => import("../whatif/WhatIfScreen")) },
  { path: "rebalance", title: "Rebalance", Component: lazy(() => import("../rebalance/RebalanceScreen")) },
  { path: "scenarios", title: "Scenarios", Component: lazy(() => import("../scenarios/ScenariosScreen")) },
  { path: "simulation", title: "Simulation", Component: lazy(() => import("../simulation/SimulationScreen")) },
  { path: "methods", title: "Methods", Component: MethodsScreen },
];
