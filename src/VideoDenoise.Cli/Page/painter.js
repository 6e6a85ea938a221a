import { clamp, contextOf, el } from './dom.js';

/** @typedef {import('./picture.js').Samples} Samples */
/** @typedef {{ low: number, high: number, gamma: number }} Tone */

const STEPS = 1 << 16;
const OPAQUE = 0xff000000;

/** Turns samples into the shades of a canvas of their own size, and does so again only when they or the tone change. */
export class Painter {
    #canvas = el('canvas');
    #image = new ImageData(1, 1);
    #table = new Uint8Array(STEPS);
    #tableKey = '';
    /** @type {Samples[] | null} */
    #painted = null;

    /** @param {Samples[]} planes One grey plane, or R, G and B. @param {number} width @param {Tone} tone */
    paint(planes, width, tone) {
        // Samples of 16 bits or fewer index the table themselves. Others are scaled onto it first.
        const isDirect = planes[0] instanceof Uint8Array || planes[0] instanceof Uint16Array;
        const key = `${tone.low} ${tone.high} ${tone.gamma} ${isDirect}`;
        if (key === this.#tableKey && planes === this.#painted) {
            return this.#canvas;
        }
        if (key !== this.#tableKey) {
            fillTable(this.#table, isDirect ? tone : { ...tone, low: 0, high: STEPS - 1 });
        }
        [this.#tableKey, this.#painted] = [key, planes];

        const height = planes[0].length / width;
        if (this.#image.width !== width || this.#image.height !== height || this.#canvas.width !== width) {
            this.#image = new ImageData(width, height);
            Object.assign(this.#canvas, { width, height });
        }
        const pixels = new Uint32Array(this.#image.data.buffer);
        const [first, second, third] = isDirect ? planes : planes.map(samples => scaled(samples, tone));
        if (planes.length === 1) {
            paintGrey(pixels, first, this.#table);
        } else {
            paintColour(pixels, first, second, third, this.#table);
        }
        contextOf(this.#canvas).putImageData(this.#image, 0, 0);
        return this.#canvas;
    }
}

/** shade = ((sample - low) / (high - low)) ^ (1 / gamma), as --levels and --gamma do. @param {Uint8Array} table @param {Tone} tone */
function fillTable(table, { low, high, gamma }) {
    const [start, end] = [clamp(Math.ceil(low), 0, STEPS), clamp(Math.ceil(high), 0, STEPS)];
    table.fill(0, 0, start).fill(255, end);
    for (let sample = start; sample < end; sample++) {
        table[sample] = Math.round(255 * ((sample - low) / (high - low)) ** (1 / gamma));
    }
}

/** NaN becomes black. @param {Samples} samples @param {Tone} tone */
function scaled(samples, { low, high }) {
    const steps = new Uint16Array(samples.length);
    const gain = (STEPS - 1) / (high - low);
    for (let i = 0; i < steps.length; i++) {
        const step = (samples[i] - low) * gain;
        steps[i] = step > STEPS - 1 ? STEPS - 1 : step > 0 ? step : 0;
    }
    return steps;
}

/** @param {Uint32Array} pixels @param {Samples} grey @param {Uint8Array} table */
function paintGrey(pixels, grey, table) {
    for (let i = 0; i < pixels.length; i++) {
        pixels[i] = OPAQUE | table[grey[i]] * 0x010101;
    }
}

/** @param {Uint32Array} pixels @param {Samples} red @param {Samples} green @param {Samples} blue @param {Uint8Array} table */
function paintColour(pixels, red, green, blue, table) {
    for (let i = 0; i < pixels.length; i++) {
        pixels[i] = OPAQUE | table[blue[i]] << 16 | table[green[i]] << 8 | table[red[i]];
    }
}
