// Numbers and names as text.

/** To so many significant digits. JSON has null where a number is not finite. */
function digits(value, count = 7) {
    if (!Number.isFinite(value))
        return "undefined";
    const rounded = Number(value.toPrecision(count)), size = Math.abs(rounded);
    return (size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded)).replace(/^-/, "−");
}

function complex([re, im], sign = im < 0 ? "−" : "+") {
    return im === 0 ? digits(re) : `${digits(re)} ${sign} ${digits(Math.abs(im))}i`;
}

/** The spectrum of a real matrix, with each conjugate pair once. */
function spectrumText(values) {
    return values.filter(([, im]) => im >= 0).map(value => complex(value, "±")).join(", ");
}

function assignments(values, count) {
    return Object.entries(values).map(([name, value]) => `${name} = ${digits(value, count)}`).join(", ");
}

/** plotly reads tags and entities in every label. */
function literal(text) {
    return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/** The axes of a 3D scene read tags but no entities, so an invisible character spoils each tag. */
function literalInScene(text) {
    return text.replaceAll("<", "<\u200b");
}

/**
 * @param {{reachable?: boolean}} solution
 * @returns {boolean}
 */
function isReachable(solution) {
    return solution.reachable !== false;
}

/**
 * What follows the name of a solution or a point, if it has several spikes, goes round or is unreachable.
 * @param {{spikes?: number, winding?: Object<string, number>, reachable?: boolean}} solution
 * @returns {string}
 */
function remarks(solution) {
    const spikes = solution.spikes ?? 1;
    const winding = solution.winding ? `, winding ${assignments(solution.winding)}` : "";
    return (spikes > 1 ? ` with ${spikes} spikes per period` : "") + winding + (isReachable(solution) ? "" : " (unreachable)");
}

/**
 * @param {{multipliers?: number[][], period?: number}} solution
 * @returns {boolean}
 */
function isFixedPoint({ multipliers, period = 1 }) {
    return drawing.isMap && Boolean(multipliers) && period === 1;
}

function stability(solution) {
    return solution.stable ? "stable" : "unstable";
}
