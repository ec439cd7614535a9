/** @typedef {"alert" | "intervention" | "immediate"} Severity */

/**
 * How each severity is drawn. Dashes and symbols differ, so that none depends on colour.
 * @type {Record<Severity, {color: string, dash: Plotly.Dash, symbol: string, size: number}>}
 */
export const severities = {
  alert: { color: "#8a7500", dash: "dot", symbol: "circle-open", size: 8 },
  intervention: { color: "#c55a11", dash: "dash", symbol: "diamond", size: 9 },
  immediate: { color: "#b3261e", dash: "solid", symbol: "x", size: 12 },
};

/**
 * Defects by the name of their level, the most urgent last, so that it is drawn on top.
 * @template {{name: string, severity: Severity}} T
 * @param {T[]} defects
 */
export function byLevel(defects) {
  const order = Object.keys(severities);
  return [...new Set(defects.map((defect) => defect.name))]
    .map((name) => defects.filter((defect) => defect.name === name))
    .sort((a, b) => order.indexOf(a[0].severity) - order.indexOf(b[0].severity));
}
