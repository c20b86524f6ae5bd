// What the checked scripts use of the page's other scripts, which share one scope with them.

interface Quantity { name: string; series?: (course: object) => number[] }
interface Drawable { draw(): Promise<void> }

declare const kinds: Record<string, (result: any, main: HTMLElement) => void>;
declare const colour: Record<string, string>;

declare function axesFigure(parent: HTMLElement, title: string, height: number, quantities: Quantity[], chosen: number[],
    describe: (axes: Quantity[]) => { traces: object[] }): Drawable;
declare function timeFigure(parent: HTMLElement, title: string, panelHeight: number, quantities: Quantity[],
    curves: () => { course: object; style: object }[]): Drawable;
declare function courseQuantities(course: object): Quantity[];
declare function courseTrace(axes: Quantity[], course: object, style: object): object;
declare function addSection(parent: HTMLElement, title: string, ...content: (HTMLElement | string)[]): HTMLElement;
declare function table<T>(headings: string[], items: T[], cells: (item: T) => (string | number)[]): HTMLElement;
declare function assignments(values: Record<string, number>, count?: number): string;
declare function digits(value: number, count?: number): string;
