// Ranges and statistics of lists of numbers.

function extent(values) {
    return values.filter(Number.isFinite)
        .reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
}

/** Pearson's coefficient, or 0 if either list is constant. */
function correlation(x, y) {
    const sum = values => values.reduce((total, value) => total + value, 0);
    const [u, v] = [x, y].map(values => {
        const mean = sum(values) / values.length;
        return values.map(value => value - mean);
    });
    const dot = (a, b) => sum(a.map((value, i) => value * b[i]));
    return dot(u, v) / Math.sqrt(dot(u, u) * dot(v, v)) || 0;
}

function padded([low, high], share) {
    return [low - share * (high - low), high + share * (high - low)];
}

/** A range that holds the values with a share to spare. Values that agree to seven digits are one value. */
function roomFor(values, share) {
    const [low, high] = extent(values), size = Math.abs(high) || 1;
    return high - low > 1e-7 * Math.abs(high) ? padded([low, high], share) : [low - 0.1 * size, high + 0.1 * size];
}
