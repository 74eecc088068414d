import type { OrderedVariants } from "../../api/orders";
import { Listing } from "../../ui/Listing";
import { Notice } from "../../ui/Notice";
import { count, figure, percent } from "../../ui/words";
import { demandOf } from "./demand";

const MOST_ROWS = 200;

/** The variants and take rates that follow from an order list. */
export function OrderOutcome({ outcome }: { outcome: OrderedVariants }) {
  const { line, orders, units, combinations, take_rates, notes, reading } = outcome;
  const total = demandOf(line.variants);
  const remarks = [
    ...notes,
    ...reading.assumptions,
    ...reading.left_out.map(({ row, text, reason }) => `Row ${row} (${text}) is left out: ${reason}.`),
  ];
  return (
    <>
      <p role="status">
        {count(orders, "order")} for {count(units, "unit")}, in {count(combinations, "combination")}, give{" "}
        <b>{count(line.variants.length, "variant")}</b>.
      </p>
      <div className="order-tables">
        <Listing label="Variants to be">
          <table className="table">
            <thead>
              <tr>
                <th>Variant</th>
                <th className="number">Demand (units)</th>
                <th className="number">Share</th>
              </tr>
            </thead>
            <tbody>
              {line.variants.slice(0, MOST_ROWS).map(({ id, demand, options }) => (
                <tr key={id}>
                  <td>
                    {id}
                    {options.length > 0 && options.join(" + ") !== id && <p className="hint">{options.join(", ")}</p>}
                  </td>
                  <td className="number">{figure(demand)}</td>
                  <td className="number">{percent(demand / total)}</td>
                </tr>
              ))}
            </tbody>
          </table>
          {line.variants.length > MOST_ROWS && (
            <p className="hint padded">and {count(line.variants.length - MOST_ROWS, "rarer variant")}</p>
          )}
        </Listing>
        {take_rates.length > 0 && (
          <Listing label="Take rates">
            <table className="table">
              <thead>
                <tr>
                  <th>Option</th>
                  <th className="number" title="The part of all ordered units that have it.">
                    Take rate
                  </th>
                </tr>
              </thead>
              <tbody>
                {take_rates.map(({ option, rate }) => (
                  <tr key={option}>
                    <td>{option}</td>
                    <td className="number">{percent(rate)}</td>
                  </tr>
                ))}
              </tbody>
            </table>
          </Listing>
        )}
      </div>
      {remarks.length > 0 && <Notice title="Before you go on" items={remarks} />}
    </>
  );
}
