// A phase response curve.

/* global kinds, colour, axesFigure, timeFigure, courseQuantities, courseTrace, addSection, table, assignments, digits */

/**
 * @param {{period: number, state: Object<string, number>, error: number, phases: number[],
 *     response: Object<string, number[]>, states: Object<string, number[]>}} result
 * @param {HTMLElement} main
 */
kinds.prc = ({ period, state, error, phases, response, states }, main) => {
    const responses = Object.fromEntries(Object.entries(response).map(([name, values]) => [`Z_${name}`, values]));
    const course = { times: phases.map(phase => phase * period), states: responses, outputs: states };
    const quantities = courseQuantities(course), style = { line: { color: colour.blue } };

    axesFigure(main, "Phase response", 420, [{ name: "phase", series: () => phases }, ...quantities], [0, 1],
        axes => ({ traces: [courseTrace(axes, course, style)] })).draw();
    timeFigure(main, "Round the cycle", 130, quantities, () => [{ course, style }]).draw();

    const facts = [["period", digits(period, 12)], ["phase 0", assignments(state)], ["relative error", digits(error, 1)]];
    addSection(main, "Cycle", table([], facts, row => row));
};
