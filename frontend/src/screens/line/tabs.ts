import { BalanceScreen } from "../balance/BalanceScreen";
import { MethodsScreen } from "../methods/MethodsScreen";

/** The screens of a line. An entry gives a screen its tab and its URL. */
export const TABS = [
  { path: "balance", title: "Balance", Component: BalanceScreen },
  { path: "methods", title: "Methods", Component: MethodsScreen },
];
