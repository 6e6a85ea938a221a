import { button, clamp, div, el, field, onDragAcross, prepare, section, setPressed } from './dom.js';
import { Histogram } from './histogram.js';
import { rounded } from './words.js';

/** @typedef {import('./picture.js').Picture} Picture */

// Automatic levels leave this share of the samples beyond each end, so that hot pixels do not set them.
const TAIL = 0.001;

// Whole numbers that are spread wider apart show as bands.
const NARROWEST = 8;

// An 8-bit picture that reaches this share of white is shown as it is.
const BRIGHT = 0.44;

// While frames play, the histogram is drawn only so often.
const REDRAW_MS = 120;

/** Black, white and gamma for the screen, over the histogram. They change no sample. */
export class Levels {
    /** @type {import('./painter.js').Tone} */
    tone = { low: 0, high: 255, gamma: 1 };

    #changed;
    /** Automatic levels are fitted to one frame, and from then on only widen, so that brightness does not flicker. */
    #isAuto = true;
    /** @type {{ picture: Picture, histogram: Histogram } | null} */
    #measured = null;
    #axis = { from: 0, to: 255 };
    #isDue = false;
    /** @type {'low' | 'high'} */
    #dragged = 'low';

    #canvas = el('canvas', { className: 'histogram', title: 'Drag the black and the white level' });
    #ends = [el('span'), el('span')];
    #low = el('input', { type: 'number', step: 'any', onchange: () => this.#typed() });
    #high = el('input', { type: 'number', step: 'any', onchange: () => this.#typed() });
    #gamma = el('input', { type: 'range', min: '0.4', max: '4', step: '0.1', value: '1' });
    #gammaText = el('output', {}, '1.0');
    #auto = button('Auto', 'Fit the levels to this frame (A)', () => this.fit());

    /** @param {() => void} changed */
    constructor(changed) {
        this.#changed = changed;
        this.element = section('Levels',
            this.#canvas,
            div('ends', ...this.#ends),
            div('pair', field('Black', this.#low), field('White', this.#high)),
            field('Gamma', this.#gamma, this.#gammaText),
            div('buttons', this.#auto, button('Full range', 'Show every value that a sample can have', () => this.#full())));
        this.#gamma.oninput = () => {
            this.tone = { ...this.tone, gamma: this.#gamma.valueAsNumber };
            this.#gammaText.value = this.tone.gamma.toFixed(1);
            changed();
        };
        onDragAcross(this.#canvas, (share, isFirst) => this.#drag(share, isFirst));
        new ResizeObserver(() => this.#draw()).observe(this.#canvas);
    }

    /** Forgets the footage, so that the next picture sets the levels. */
    reset() {
        [this.#measured, this.#isAuto] = [null, true];
        this.#draw();
    }

    /** @param {Picture} picture @param {import('./picture.js').Samples[]} [beside] What is shown next to a partial one. */
    measure(picture, beside = []) {
        if (picture === this.#measured?.picture) {
            return;
        }
        const isFirst = !this.#measured;
        this.#measured = { picture, histogram: new Histogram([...picture.planes, ...beside], picture.isWhole) };
        const { low, high } = lightOf(this.#measured);
        const slack = 0.05 * (this.tone.high - this.tone.low);
        if (isFirst && picture.greatest === 255 && high >= BRIGHT * 255) {
            this.#set(0, 255);
        } else if (isFirst) {
            this.#set(low, high);
        } else if (this.#isAuto && (low < this.tone.low - slack || high > this.tone.high + slack)) {
            this.#set(Math.min(low, this.tone.low), Math.max(high, this.tone.high));
        }
        if (isFirst) {
            this.#draw();
        } else if (!this.#isDue) {
            this.#isDue = true;
            setTimeout(() => this.#draw(), REDRAW_MS);
        }
    }

    fit() {
        if (this.#measured) {
            const { low, high } = lightOf(this.#measured);
            this.#choose(low, high, true);
        }
    }

    #full() {
        if (this.#measured) {
            const { picture, histogram } = this.#measured;
            const { least, greatest } = picture.isWhole ? picture : histogram;
            this.#choose(least, greatest, false);
        }
    }

    #typed() {
        this.#choose(this.#low.valueAsNumber, this.#high.valueAsNumber, false);
    }

    /** @param {number} share @param {boolean} isFirst */
    #drag(share, isFirst) {
        const axis = this.#axis;
        const exact = axis.from + share * (axis.to - axis.from);
        const value = this.#measured?.picture.isWhole ? Math.round(exact) : Number(exact.toPrecision(5));
        if (isFirst) {
            this.#dragged = exact < (this.tone.low + this.tone.high) / 2 ? 'low' : 'high';
        }
        const [low, high] = this.#dragged === 'low' ? [value, this.tone.high] : [this.tone.low, value];
        this.#choose(low, high, false, axis);
    }

    /** Levels that are out of order are not taken. @param {number} low @param {number} high @param {boolean} isAuto @param {{ from: number, to: number }} [axis] */
    #choose(low, high, isAuto, axis) {
        this.#isAuto = isAuto;
        const levels = low < high ? { low, high } : this.tone;
        this.#set(levels.low, levels.high);
        this.#axis = axis ?? this.#axis;
        this.#draw();
        this.#changed();
    }

    /** @param {number} low @param {number} high */
    #set(low, high) {
        this.tone = { ...this.tone, low, high };
        [this.#low.value, this.#high.value] = [String(low), String(high)];
        const { least, greatest } = this.#measured?.picture ?? { least: low, greatest: high };
        const margin = (high - low) / 3;
        this.#axis = { from: Math.min(Math.max(low - margin, least), low), to: Math.max(Math.min(high + margin, greatest), high) };
    }

    #draw() {
        this.#isDue = false;
        setPressed(this.#auto, this.#isAuto);
        this.element.inert = !this.#measured;
        const { context, width, height } = prepare(this.#canvas);
        const { from, to } = this.#axis;
        const ends = [from, to].map(end => this.#measured?.picture.isWhole ? String(Math.round(end)) : rounded(end, 4));
        this.#ends.forEach((end, i) => end.replaceChildren(this.#measured ? ends[i] : ''));
        if (!this.#measured) {
            return;
        }

        // Square roots keep a small bright subject visible beside a large background.
        const columns = this.#measured.histogram.columns(from, to, width).map(Math.sqrt);
        const tallest = Math.max(...columns) || 1;
        context.fillStyle = '#8b94a3';
        context.beginPath();
        columns.forEach((column, x) => context.rect(x, height, 1, -Math.ceil(column / tallest * (height - 6))));
        context.fill();

        const [low, high] = [this.tone.low, this.tone.high].map(level => clamp((level - from) / (to - from) * width, 1, width - 1));
        context.fillStyle = '#0008';
        context.fillRect(0, 0, low, height);
        context.fillRect(high, 0, width, height);
        context.fillStyle = '#5eb1ff';
        for (const x of [low, high]) {
            context.fillRect(x - 1, 0, 2, height);
            context.fillRect(x - 4, height / 2 - 7, 8, 14);
        }
    }
}

/** Round levels close around a picture's light. @param {{ picture: Picture, histogram: Histogram }} measured */
function lightOf({ picture, histogram }) {
    const [dark, bright] = [histogram.percentile(TAIL), histogram.percentile(1 - TAIL)];
    if (picture.isWhole) {
        const low = Math.min(dark, picture.greatest - NARROWEST);
        return { low, high: Math.max(bright, low + NARROWEST) };
    }
    const span = bright - dark || Math.max(Math.abs(dark), 1);
    const step = 10 ** (Math.floor(Math.log10(span)) - 2);
    const [low, high] = [Math.floor(dark / step), Math.ceil((dark + span) / step)].map(steps => Number((steps * step).toPrecision(12)));
    return { low, high };
}
