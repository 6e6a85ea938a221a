import { Histogram } from './histogram.js';

/** @import { Picture, Samples } from './picture.js' */

// Differences of whole samples are stored around this, since unsigned ones are the quickest to draw.
const MIDDLE = 1 << 15;

/** Raw minus cleaned, and the scale that it is shown on. */
export class Removed {
    /** @type {Samples[]} */
    planes = [];
    /** It is shown from minus to plus this. */
    reach = 0;

    #zero = 0;
    /** @type {{ raw: Picture, cleaned: Picture, label: string } | null} */
    #of = null;

    /** @returns {import('./painter.js').Tone} */
    get tone() {
        return { low: this.#zero - this.reach, high: this.#zero + this.reach, gamma: 1 };
    }

    /** @param {Picture} raw @param {Picture} cleaned @param {string} label */
    update(raw, cleaned, label) {
        if (raw === this.#of?.raw && cleaned === this.#of.cleaned) {
            return;
        }
        const Type = raw.format.bits <= 16 ? Uint16Array : Float32Array;
        this.#zero = Type === Uint16Array ? MIDDLE : 0;
        this.planes = raw.planes.map((before, plane) => {
            const old = this.planes[plane];
            const removed = old instanceof Type && old.length === before.length ? old : new Type(before.length);
            (this.#zero ? subtractWhole : subtract)(before, cleaned.planes[plane], removed);
            return removed;
        });

        // The scale holds still while the footage plays, unless it is far out.
        const histogram = new Histogram(this.planes, raw.isWhole);
        const spread = Math.max(this.#zero - histogram.percentile(0.005), histogram.percentile(0.995) - this.#zero);
        const reach = Number((1.5 * spread).toPrecision(2)) || 1;
        if (label !== this.#of?.label || reach > 2 * this.reach || this.reach > 2 * reach) {
            this.reach = reach;
        }
        this.#of = { raw, cleaned, label };
    }
}

/** @param {Samples} before @param {Samples} after @param {Samples} removed */
function subtract(before, after, removed) {
    for (let i = 0; i < removed.length; i++) {
        removed[i] = before[i] - after[i];
    }
}

/** @param {Samples} before @param {Samples} after @param {Samples} removed */
function subtractWhole(before, after, removed) {
    for (let i = 0; i < removed.length; i++) {
        removed[i] = Math.min(Math.max(MIDDLE + before[i] - after[i], 0), 2 * MIDDLE - 1);
    }
}
