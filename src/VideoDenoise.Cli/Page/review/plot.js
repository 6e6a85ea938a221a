import { button, clamp, div, el, icon, onDragAcross, prepare } from '../dom.js';
import { rounded } from '../words.js';

/** @typedef {{ frames: number[], seconds: (number | null)[], raw: (number | null)[], cleaned: (number | null)[] }} Means */

const MARGIN = { left: 56, right: 4, top: 8, bottom: 20 };

/** The box's mean over time, raw against cleaned. A click goes to that frame. */
export class Plot {
    /** @type {Means | null} */
    #means = null;
    #name = '';
    #timeText;
    #canvas = el('canvas', { ariaLabel: 'The mean over time' });
    #cursor = div('cursor');
    #heading = el('span', { className: 'name' });
    #raw = el('output', { className: 'dim', ariaLabel: 'Raw mean' });
    #cleaned = el('output', { className: 'cleaned', ariaLabel: 'Cleaned mean' });
    #area = div('area', this.#cursor);
    element = el('div', { className: 'plot', hidden: true },
        div('legend', this.#heading, this.#raw, this.#cleaned,
            button('CSV', 'Save the values', () => this.#save()),
            button(icon('close'), 'Close the plot', () => this.clear(), 'quiet')),
        div('axes', this.#canvas, this.#area));

    /** @param {(index: number) => void} seek @param {(seconds: number) => string} timeText */
    constructor(seek, timeText) {
        this.#timeText = timeText;
        this.#area.style.inset = `${MARGIN.top}px ${MARGIN.right}px ${MARGIN.bottom}px ${MARGIN.left}px`;
        onDragAcross(this.#area, share => {
            const frames = this.#means?.frames ?? [0];
            seek(frames[0] + share * (frames[frames.length - 1] - frames[0]));
        });
        new ResizeObserver(() => this.#draw()).observe(this.#canvas);
    }

    /** @param {Means} means @param {string} heading @param {string} name The clip's. */
    show(means, heading, name) {
        [this.#means, this.#name, this.#heading.textContent, this.element.hidden] = [means, name, heading, false];
        this.#draw();
    }

    clear() {
        [this.#means, this.element.hidden] = [null, true];
    }

    /** @param {number} index */
    setFrame(index) {
        if (this.#means) {
            const { frames, raw, cleaned } = this.#means;
            const place = frames.indexOf(index);
            /** @param {number | null | undefined} mean */
            const text = mean => typeof mean === 'number' ? rounded(mean) : '';
            [this.#raw.value, this.#cleaned.value] = [`— raw ${text(raw[place])}`, `— cleaned ${text(cleaned[place])}`];
            this.#cursor.hidden = place < 0;
            this.#cursor.style.left = `${100 * shareOf(index, frames)}%`;
        }
    }

    #draw() {
        if (!this.#means) {
            return;
        }
        const { frames, seconds, raw, cleaned } = this.#means;
        const { context, width, height } = prepare(this.#canvas);
        const values = raw.concat(cleaned).filter(value => value !== null);
        const least = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
        const span = values.reduce((a, b) => Math.max(a, b), least) - least || 1;
        /** @param {number} place */
        const across = place => MARGIN.left + shareOf(frames[place], frames) * (width - MARGIN.left - MARGIN.right);
        /** @param {number} value */
        const down = value => height - MARGIN.bottom - (value - least) / span * (height - MARGIN.top - MARGIN.bottom);

        Object.assign(context, { font: '11px system-ui', textAlign: 'right', textBaseline: 'middle' });
        const step = roundStep(span / 4);
        for (let tick = Math.ceil(least / step); tick * step <= least + span; tick++) {
            Object.assign(context, { fillStyle: '#343a44' }).fillRect(MARGIN.left, Math.round(down(tick * step)), width, 1);
            Object.assign(context, { fillStyle: '#98a1af' }).fillText(rounded(tick * step, 7), MARGIN.left - 6, down(tick * step));
        }
        for (let tick = 0; tick <= 4; tick++) {
            const place = Math.round(tick / 4 * (frames.length - 1));
            const time = seconds[place];
            context.textAlign = tick === 0 ? 'left' : tick === 4 ? 'right' : 'center';
            context.fillText(time === null ? `frame ${frames[place]}` : this.#timeText(time), across(place), height - 8);
        }

        for (const line of [{ means: raw, strokeStyle: '#98a1af', lineWidth: 1 }, { means: cleaned, strokeStyle: '#5eb1ff', lineWidth: 1.75 }]) {
            Object.assign(context, { strokeStyle: line.strokeStyle, lineWidth: line.lineWidth, lineJoin: 'round' }).beginPath();
            line.means.forEach((mean, place) => {
                // A frame that is damaged, or has no finite sample, leaves a gap.
                const isJoined = line.means[place - 1] !== null && frames[place - 1] === frames[place] - 1;
                if (mean !== null) {
                    context[isJoined ? 'lineTo' : 'moveTo'](across(place), down(mean));
                }
            });
            context.stroke();
        }
    }

    #save() {
        if (this.#means) {
            const { frames, seconds, raw, cleaned } = this.#means;
            const rows = frames.map((frame, i) => `${[frame, seconds[i], raw[i], cleaned[i]].join(',')}\n`);
            const href = URL.createObjectURL(new Blob(['frame,seconds,raw,cleaned\n', ...rows], { type: 'text/csv' }));
            el('a', { href, download: `${this.#name}-means.csv` }).click();
            URL.revokeObjectURL(href);
        }
    }
}

/** @param {number} index @param {number[]} frames */
function shareOf(index, frames) {
    return clamp((index - frames[0]) / Math.max(frames[frames.length - 1] - frames[0], 1), 0, 1);
}

/** The next of 1, 2, 5, 10 and so on. @param {number} least */
function roundStep(least) {
    const power = 10 ** Math.floor(Math.log10(least));
    return power * ([1, 2, 5].find(factor => factor * power >= least) ?? 10);
}
