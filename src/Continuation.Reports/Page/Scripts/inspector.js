// The side panel, which shows one equilibrium or cycle in full.

class Inspector {
    constructor() {
        this.panel = document.querySelector("aside");
        this.facts = addSection(this.panel, "Selection", element("div"));
        this.facts.before(element("p", { className: "note" }, "Click a curve, a point or a row of a table to see it here."));
        this.spectrum = new Figure(this.panel, "Spectrum", 250, () => spectrumPlot(this.solution));
        this.listeners = [];
    }

    /** `facts` are further rows of a name and a text. */
    show(title, solution, facts = []) {
        this.solution = solution;
        this.panel.hidden = false;
        this.facts.querySelector("h2").textContent = title;
        this.facts.lastChild.replaceWith(table([], [...solutionFacts(solution), ...facts], row => row));
        this.spectrum.section.querySelector("h2").textContent = solution.multipliers ? "Floquet multipliers" : "Eigenvalues";
        this.spectrum.reset();
        if (solution.course)
            this.cycleFigures ??= this.addCycleFigures(courseQuantities(solution.course));
        for (const figure of this.cycleFigures ?? []) {
            figure.section.hidden = !solution.course;
            if (solution.course)
                figure.reset();
        }
        this.listeners.forEach(listener => listener());
    }

    addCycleFigures(quantities) {
        const line = () => (this.solution.stable ? drawing.stableCycle : drawing.unstableCycle).line;
        const curve = () => ({ course: this.solution.course, style: { line: line() } });

        // Against a state that moves in step with the first, the orbit would look like a line.
        const [first, ...others] = Object.values(this.solution.course.states);
        const likeness = others.map(values => Math.abs(correlation(first, values)) || 1);
        const second = 1 + likeness.indexOf(Math.min(...likeness));
        const inTime = () => timeFigure(this.panel, "Time course", 62, quantities, () => [curve()]);
        if (quantities.length < 2)
            return [inTime()];
        const orbit = axesFigure(this.panel, "Orbit", 230, quantities, [0, second], axes => {
            const { course, style } = curve();
            return { traces: [courseTrace(axes, course, style), ...arrowTraces(axes, course, colour.blue)] };
        });
        return [orbit, inTime()];
    }
}

function solutionFacts(solution) {
    const ranges = (least = {}, greatest) =>
        Object.keys(least).map(name => [name, `${digits(least[name])} to ${digits(greatest[name])}`]);
    if (solution.multipliers && !isFixedPoint(solution)) {
        return [
            ["period", digits(solution.period, 9)],
            ...(solution.spikes ? [["spikes per period", String(solution.spikes)]] : []),
            ...ranges(solution.min, solution.max), ...ranges(solution.minOutputs, solution.maxOutputs),
            ["multipliers", spectrumText(solution.multipliers)],
        ];
    }
    return [
        ["state", assignments(solution.state)],
        ...(solution.outputs ? [["aux", assignments(solution.outputs)]] : []),
        solution.multipliers
            ? ["multipliers", spectrumText(solution.multipliers)]
            : ["eigenvalues", spectrumText(solution.eigenvalues) || "none: the field has no derivative here"],
        ...(solution.slopes ? [["slopes", assignments(solution.slopes)]] : []),
    ];
}
