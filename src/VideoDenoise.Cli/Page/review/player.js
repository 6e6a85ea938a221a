import { clamp, delay } from '../dom.js';
import { isSuperseded, postForPictures } from '../server.js';

/** @import { Cleaning, ClipName } from './types.js' */
/** @typedef {{ seconds: number | null, past?: number | null, warnings: string[] }} About */
/** @typedef {import('../picture.js').Pictures<About> & { index: number }} Frame */

/**
 * @typedef {object} Listener
 * @property {() => void} changed The position, the marks or the playing have changed.
 * @property {(warnings: string[]) => void} warned
 * @property {(error: unknown) => void} frameFailed
 * @property {(error: unknown) => void} cleaningFailed
 */

// Above the first rate, frames are left out, so that about the second is shown.
const FASTEST_WHOLE = 60;
const SKIPPING_RATE = 30;

// After a step the cleaned frame comes so soon that showing the raw one first would only flicker.
const STEP_FRAMES = 10;
const STEP_PATIENCE_MS = 70;

// How long the user stays on a frame before it is filtered, and before that is done again with its whole past.
const CLEAN_AFTER_MS = 20;
const SETTLE_AFTER_MS = 150;

const PAGE = String(Math.random());

/** Decides which frame is on the stage, and fetches it. Any change starts a new turn, and an older turn's answers are dropped. */
export class Player {
    frames = 0;
    /** The frame that is wanted. */
    index = 0;
    /** @type {{ index: number, seconds: number | null } | null} The frame on the stage. */
    shown = null;
    first = 0;
    last = 0;
    /** @type {-1 | 0 | 1} */
    direction = 0;
    rate = 30;
    loops = true;
    /** @type {number | null} The rate that playback reaches. */
    reached = null;

    #stage;
    #listener;
    /** @type {{ clip: ClipName, layer: number } | null} */
    #source = null;
    /** @type {{ cleaning: Cleaning, label: string }} */
    #settings;
    /** @type {Frame | null} The one on the stage. Its cleaned picture is of the present settings. */
    #held = null;
    #turn = 0;
    /** @type {Promise<unknown>} */
    #reading = Promise.resolve();

    /** @param {import('../stage.js').Stage} stage @param {{ cleaning: Cleaning, label: string }} settings @param {Listener} listener */
    constructor(stage, settings, listener) {
        this.#stage = stage;
        this.#settings = settings;
        this.#listener = listener;
        stage.addEventListener('view', () => this.#restart());
    }

    get isMarked() {
        return this.first > 0 || this.last < this.frames - 1;
    }

    /** @param {ClipName} clip @param {number} frames */
    open(clip, frames) {
        Object.assign(this, { frames, index: 0, first: 0, last: frames - 1, direction: 0, shown: null });
        this.setSource({ clip, layer: 0 });
    }

    /** Null leaves the stage alone until there is a source again. @param {{ clip: ClipName, layer: number } | null} source */
    setSource(source) {
        [this.#source, this.#held] = [source, null];
        this.direction = source ? this.direction : 0;
        if (source) {
            this.#stage.show(null);
        }
        this.#restart();
    }

    /** @param {{ cleaning: Cleaning, label: string }} settings */
    setCleaning(settings) {
        this.#settings = settings;
        if (this.#held) {
            this.#show({ ...this.#held, cleaned: null });
        }
        this.#restart();
    }

    /** Pauses there. @param {number} index */
    seek(index) {
        const wanted = clamp(Math.round(index), 0, this.frames - 1);
        if (wanted !== this.index || this.direction) {
            [this.index, this.direction] = [wanted, 0];
            this.#restart();
        }
    }

    /** @param {-1 | 0 | 1} direction */
    play(direction) {
        this.direction = this.frames > 1 ? direction : 0;
        this.#restart();
    }

    /** A mark that would pass the other one clears that. @param {{ first?: number, last?: number }} marks */
    mark({ first, last }) {
        this.first = first ?? (last !== undefined && last < this.first ? 0 : this.first);
        this.last = last ?? (this.first > this.last ? this.frames - 1 : this.last);
        this.#listener.changed();
    }

    #restart() {
        const turn = ++this.#turn;
        this.reached = null;
        if (this.#source) {
            const isCurrent = () => turn === this.#turn;
            void (this.direction ? this.#run(isCurrent) : this.#rest(isCurrent));
        }
        this.#listener.changed();
    }

    /**
     * @param {number} index @param {{ raw?: boolean, cleaned?: boolean, settled?: boolean, regions?: object | null }} wanted
     * @param {() => void} [answered]
     * @returns {Promise<Frame>}
     */
    async #fetch(index, { raw, cleaned, settled, regions }, answered) {
        const cleaning = cleaned ? this.#settings.cleaning : null;
        /** @type {import('../picture.js').Pictures<About>} */
        const pictures = await postForPictures('review/frame', { ...this.#source, frame: index, raw, cleaning, settled, regions, page: PAGE }, answered);
        return { ...pictures, index };
    }

    /** @param {Frame} frame */
    #show(frame, lack = 'cleaning…') {
        const { raw, cleaned, about, index } = frame;
        const label = !cleaned ? lack : this.#settings.label + (typeof about.past === 'number' ? ' · settling' : '');
        [this.#held, this.shown] = [frame, { index, seconds: about.seconds }];
        this.#stage.show({ raw, cleaned, label });
        this.#listener.warned(about.warnings);
        this.#listener.changed();
    }

    /** Shows the paused frame: raw, then cleaned with a short past, then with the whole. @param {() => boolean} isCurrent */
    async #rest(isCurrent) {
        const { index } = this;
        const wantsCleaned = this.#stage.needs.cleaned;
        const isPartial = this.#held?.raw?.isPartial || this.#held?.cleaned?.isPartial;
        const held = this.#held?.index === index && !isPartial ? this.#held : null;
        const isStep = !held && this.#held?.cleaned && Math.abs(index - this.#held.index) <= STEP_FRAMES;
        const early = wantsCleaned && isStep ? this.#fetch(index, { cleaned: true }).catch(() => null) : null;
        const read = held?.raw ? held : await this.#read(index, isCurrent, early);
        if (!read || !isCurrent()) {
            return;
        }

        let frame = held?.cleaned ? { ...held, raw: read.raw } : read;
        this.#show(frame);
        try {
            while (wantsCleaned && (!frame.cleaned || typeof frame.about.past === 'number')) {
                const settled = !!frame.cleaned;
                let next = settled ? null : await early;
                await delay(next ? 0 : settled ? SETTLE_AFTER_MS : CLEAN_AFTER_MS);
                next ??= isCurrent() ? await this.#fetch(index, { cleaned: true, settled }) : null;
                if (!next || !isCurrent()) {
                    return;
                }
                this.#show(frame = { ...next, raw: frame.raw });
            }
        } catch (error) {
            if (isCurrent() && isSuperseded(error)) {
                this.#restart();
            } else if (isCurrent()) {
                this.#show({ ...frame, cleaned: null }, 'not cleaned');
                this.#listener.cleaningFailed(error);
            }
        }
    }

    /**
     * Raw frames are read one at a time, and those that were passed over meanwhile are not read at all.
     * @param {number} index @param {() => boolean} isCurrent @param {Promise<Frame | null> | null} cleaning
     */
    #read(index, isCurrent, cleaning) {
        const [source, settings] = [this.#source, this.#settings];
        const reading = this.#reading.then(async () => {
            if (!isCurrent()) {
                return null;
            }
            const [raw, cleaned] = await Promise.all(
                [this.#fetch(index, { raw: true }), cleaning && Promise.race([cleaning, delay(STEP_PATIENCE_MS)])]);
            const frame = cleaned && settings === this.#settings ? { ...cleaned, raw: raw.raw } : raw;

            // While the user scrubs, each frame is out of date as it comes, and still better than none.
            if (!isCurrent() && source === this.#source && !this.direction) {
                this.#show(frame);
            }
            return frame;
        }).catch(error => {
            if (isCurrent()) {
                [this.#held, this.shown] = [null, { index, seconds: null }];
                this.#listener.frameFailed(error);
                this.#listener.changed();
            }
            return null;
        });
        this.#reading = reading;
        return reading;
    }

    /** Plays. Each frame is filtered while the one before travels and is drawn. @param {() => boolean} isCurrent */
    async #run(isCurrent) {
        const stride = this.rate > FASTEST_WHOLE ? Math.round(this.rate / SKIPPING_RATE) : 1;
        const interval = 1000 * stride / this.rate;
        let coming = this.#request(this.#after(this.index, stride) ?? (this.direction > 0 ? this.first : this.last));
        let [due, counted] = [0, { since: 0, frames: 0 }];
        while (coming) {
            const { index, answered, fetching } = coming;
            await answered;
            coming = isCurrent() ? this.#request(this.#after(index, stride)) : null;
            const frame = await fetching;
            await delay(due - performance.now());
            if (!isCurrent()) {
                return;
            }
            if (!frame) {
                // Pausing there asks again, and says what is wrong.
                this.index = index;
                break;
            }

            const now = performance.now();
            due = (now - due > interval ? now : due) + interval;
            counted = counted.since ? { ...counted, frames: counted.frames + stride } : { since: now, frames: 0 };
            if (now - counted.since > 1000) {
                [this.reached, counted] = [1000 * counted.frames / (now - counted.since), { since: now, frames: 0 }];
            }
            this.index = index;
            this.#show(frame);
        }
        this.play(0);
    }

    /** @param {number | null} index */
    #request(index) {
        if (index === null) {
            return null;
        }
        const { needs, regions } = this.#stage;
        /** @type {PromiseWithResolvers<void>} */
        const { promise: answered, resolve } = Promise.withResolvers();
        return { index, answered, fetching: this.#fetch(index, { ...needs, regions }, resolve).catch(() => null) };
    }

    /** The frame that is played next, or null at the end. @param {number} index @param {number} stride */
    #after(index, stride) {
        const [start, end] = this.direction > 0 ? [this.first, this.last] : [this.last, this.first];
        return index === end ? (this.loops ? start : null)
            : index < this.first || index > this.last ? start
            : clamp(index + this.direction * stride, this.first, this.last);
    }
}
