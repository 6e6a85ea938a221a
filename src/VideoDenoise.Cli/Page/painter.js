import { clamp, contextOf, el } from './dom.js';

/** @typedef {import('./picture.js').Samples} Samples */
/** @typedef {{ x: number, y: number, width: number, height: number }} Region */
/** @typedef {{ low: number, high: number, gamma: number }} Tone */

const STEPS = 1 << 16;
const OPAQUE = 0xff << 24;

/** Turns a region's samples into the shades of a canvas of its size, and does so again only when something has changed. */
export class Painter {
    #canvas = el('canvas', { width: 1, height: 1 });
    #context = contextOf(this.#canvas, { alpha: false });
    #image = new ImageData(1, 1);
    #table = new Uint8Array(STEPS);
    #tableKey = '';
    /** @type {{ planes: Samples[], key: string } | null} */
    #painted = null;

    /** @param {Samples[]} planes One grey plane, or R, G and B. @param {number} stride @param {Region} region @param {Tone} tone */
    paint(planes, stride, { x, y, width, height }, tone) {
        // Samples of 16 bits or fewer index the table themselves. Others are scaled onto it first.
        const isDirect = planes[0] instanceof Uint8Array || planes[0] instanceof Uint16Array;
        const tableKey = `${tone.low} ${tone.high} ${tone.gamma} ${isDirect}`;
        const key = `${tableKey} ${x} ${y} ${width} ${height}`;
        if (planes === this.#painted?.planes && key === this.#painted.key) {
            return this.#canvas;
        }
        if (tableKey !== this.#tableKey) {
            fillTable(this.#table, isDirect ? tone : { ...tone, low: 0, high: STEPS - 1 });
        }
        [this.#tableKey, this.#painted] = [tableKey, { planes, key }];
        if (this.#image.width !== width || this.#image.height !== height) {
            this.#image = new ImageData(width, height);
            Object.assign(this.#canvas, { width, height });
        }

        const lines = planes.map(() => new Uint16Array(width));
        for (let row = 0; row < height; row++) {
            const start = (y + row) * stride + x;
            const pixels = new Int32Array(this.#image.data.buffer, 4 * row * width, width);
            for (let plane = 0; plane < planes.length; plane++) {
                const samples = planes[plane].subarray(start, start + width);
                isDirect ? lines[plane].set(samples) : scale(samples, lines[plane], tone);
            }
            lines.length === 1 ? paintGrey(pixels, lines[0], this.#table) : paintColour(pixels, lines, this.#table);
        }
        this.#context.putImageData(this.#image, 0, 0);
        return this.#canvas;
    }
}

/**
 * shade = ((sample - low) / (high - low)) ^ (1 / gamma), as for --levels and --gamma.
 * @param {Uint8Array} table @param {Tone} tone
 */
function fillTable(table, { low, high, gamma }) {
    const [start, end] = [clamp(Math.ceil(low), 0, STEPS), clamp(Math.ceil(high), 0, STEPS)];
    table.fill(0, 0, start).fill(255, end);
    for (let sample = start; sample < end; sample++) {
        table[sample] = Math.round(255 * ((sample - low) / (high - low)) ** (1 / gamma));
    }
}

/** NaN becomes black. @param {Samples} samples @param {Uint16Array} steps @param {Tone} tone */
function scale(samples, steps, { low, high }) {
    const gain = (STEPS - 1) / (high - low);
    for (let i = 0; i < steps.length; i++) {
        const step = (samples[i] - low) * gain;
        steps[i] = step > STEPS - 1 ? STEPS - 1 : step > 0 ? step : 0;
    }
}

/** @param {Int32Array} pixels @param {Uint16Array} grey @param {Uint8Array} table */
function paintGrey(pixels, grey, table) {
    for (let i = 0; i < pixels.length; i++) {
        pixels[i] = OPAQUE | table[grey[i]] * 0x010101;
    }
}

/** @param {Int32Array} pixels @param {Uint16Array[]} lines @param {Uint8Array} table */
function paintColour(pixels, [red, green, blue], table) {
    for (let i = 0; i < pixels.length; i++) {
        pixels[i] = OPAQUE | table[blue[i]] << 16 | table[green[i]] << 8 | table[red[i]];
    }
}
