import { button, clamp, div, el, icon, onDragAcross, setPressed, setText } from '../dom.js';
import { clock, counted, rounded } from '../words.js';

/** @import { Clip } from './types.js' */

const RATES = [1, 2, 5, 10, 15, 30, 60, 120, 300, 1000, 3000, 10000];

/** The timeline and the buttons under it. */
export class Transport {
    #player;
    /** @type {Clip | null} */
    #clip = null;
    #clock = clock(1, 1, false);

    #marked = div('marked');
    #trigger = div('trigger', 'T');
    #playhead = div('playhead');
    #timeline = el('div', { className: 'timeline', role: 'slider', ariaLabel: 'Timeline', ariaValueMin: '0' },
        div('track'), this.#marked, this.#trigger, this.#playhead);
    #reverse = button(icon('reverse'), 'Play backward (J)', () => this.#toggle(-1));
    #forward = button(icon('play'), 'Play or pause (Space)', () => this.#toggle(1));
    #frame = el('input', { type: 'number', min: '0', ariaLabel: 'Frame', title: 'The frame, counted from 0' });
    #lastFrame = el('span', { className: 'dim' });
    #time = el('output', { className: 'time', ariaLabel: 'Time' });
    #toTrigger = button('Trigger', 'Go to the trigger (T)', () => this.#seekTrigger());
    #rate = el('input', { type: 'number', min: '0.01', step: 'any', ariaLabel: 'Playback rate', title: 'Frames to play in a second ([ and ])' });
    #rateText = el('span', { className: 'dim' });
    #loop = button('Loop', 'Start again at the end (R)', () => this.#toggleLoop());
    #range = el('output', { className: 'dim', ariaLabel: 'Marked frames' });
    #unmark = button(icon('close'), 'Clear the marks (X)', () => this.#clearMarks(), 'quiet');

    /** @param {import('./player.js').Player} player */
    constructor(player) {
        this.#player = player;
        /** @param {number} frames */
        const step = frames => player.seek(player.index + frames);
        const markIn = () => player.mark({ first: player.index });
        const markOut = () => player.mark({ last: player.index });
        this.element = div('', this.#timeline, div('transport',
            div('segments',
                button(icon('first'), 'Go to the in mark (Home)', () => player.seek(player.first)),
                button(icon('previous'), 'Step back (←)', () => step(-1)),
                this.#reverse,
                this.#forward,
                button(icon('next'), 'Step forward (→)', () => step(1)),
                button(icon('last'), 'Go to the out mark (End)', () => player.seek(player.last))),
            div('', this.#frame, this.#lastFrame, this.#time, this.#toTrigger),
            div('', this.#rate, this.#rateText, this.#loop),
            div('marks', this.#range, this.#unmark,
                div('segments', button('In', 'Mark the first frame (I)', markIn), button('Out', 'Mark the last frame (O)', markOut)))));
        onDragAcross(this.#timeline, share => player.seek(share * (player.frames - 1)));
        this.#frame.onchange = () => Number.isFinite(this.#frame.valueAsNumber) && player.seek(this.#frame.valueAsNumber);
        this.#frame.onblur = () => this.update();
        this.#rate.onchange = () => this.#setRate(this.#rate.valueAsNumber || player.rate);
        this.#rate.value = String(player.rate);

        /** @type {import('../app.js').Key[]} */
        this.keys = [
            { keys: [' '], label: 'Space', help: 'Play or pause', run: () => player.play(player.direction ? 0 : 1) },
            { keys: ['j', 'k', 'l'], help: 'Play backward, pause, play', run: key => player.play(key === 'j' ? -1 : key === 'l' ? 1 : 0) },
            {
                keys: ['ArrowLeft', 'ArrowRight'], label: '← →', help: 'Step one frame, or ten with Shift',
                run: (key, event) => step((key === 'ArrowLeft' ? -1 : 1) * (event.shiftKey ? 10 : 1)),
            },
            { keys: ['Home', 'End'], label: 'Home End', help: 'Go to the in mark, the out mark', run: key => player.seek(key === 'Home' ? player.first : player.last) },
            { keys: ['t'], help: 'Go to the trigger', run: () => this.#seekTrigger() },
            {
                keys: ['[', ']'], help: 'Play slower, faster',
                run: key => this.#setRate((key === ']' ? RATES.find(rate => rate > player.rate) : RATES.findLast(rate => rate < player.rate)) ?? player.rate),
            },
            { keys: ['r'], help: 'Loop, or stop at the end', run: () => this.#toggleLoop() },
            { keys: ['i', 'o', 'x'], help: 'Mark in, mark out, clear both', run: key => key === 'i' ? markIn() : key === 'o' ? markOut() : this.#clearMarks() },
        ];
    }

    /** @param {Clip} clip */
    setClip(clip) {
        this.#clip = clip;
        const [step, zero] = [1 / (clip.rate ?? 1), clip.triggerFrame ?? 0];
        this.#clock = clock(Math.max(Math.abs(zero), Math.abs(clip.frames - zero)) * step, step, clip.hasTriggerTime);
        this.#time.title = clip.hasTriggerTime ? 'The time from the trigger' : 'The time from the start';
        this.#lastFrame.textContent = `/ ${clip.frames - 1}`;
        this.#timeline.ariaValueMax = String(clip.frames - 1);
        this.#trigger.hidden = this.#toTrigger.hidden = clip.triggerFrame === null || zero < 0 || zero >= clip.frames;
        this.#trigger.style.left = `${100 * zero / Math.max(clip.frames - 1, 1)}%`;
    }

    /** @param {number} seconds */
    timeText(seconds) {
        return this.#clock(seconds);
    }

    update() {
        const { index, shown, frames, first, last, isMarked, direction, loops, rate, reached } = this.#player;
        /** @param {number} count */
        const share = count => `${100 * count / Math.max(frames - 1, 1)}%`;
        this.#playhead.style.left = share(index);
        this.#timeline.ariaValueNow = String(index);
        Object.assign(this.#marked.style, { left: share(first), width: share(last - first) });
        this.#marked.hidden = this.#unmark.hidden = !isMarked;
        setText(this.#range, isMarked ? `${first} to ${last}, ${counted(last - first + 1, 'frame')}` : '');

        // The number and the time are those of the picture, which may be a moment behind the playhead.
        if (document.activeElement !== this.#frame) {
            this.#frame.value = String(shown?.index ?? index);
        }
        this.#time.value = typeof shown?.seconds === 'number' ? this.#clock(shown.seconds) : '';
        setText(this.#rateText, reached !== null && reached < 0.9 * rate ? `fps, reaching ${rounded(reached, 2)}` : 'fps');
        setPressed(this.#loop, loops);
        this.#showPlaying(this.#reverse, 'reverse', direction < 0);
        this.#showPlaying(this.#forward, 'play', direction > 0);
    }

    /** An icon that is replaced under the pointer would lose a click. @param {HTMLElement} toggle @param {'play' | 'reverse'} name @param {boolean} isPlaying */
    #showPlaying(toggle, name, isPlaying) {
        if (toggle.ariaPressed !== String(isPlaying)) {
            setPressed(toggle, isPlaying);
            toggle.replaceChildren(icon(isPlaying ? 'pause' : name));
        }
    }

    /** @param {-1 | 1} direction */
    #toggle(direction) {
        this.#player.play(this.#player.direction === direction ? 0 : direction);
    }

    #toggleLoop() {
        this.#player.loops = !this.#player.loops;
        this.update();
    }

    /** @param {number} rate */
    #setRate(rate) {
        this.#player.rate = clamp(rate, 0.01, 1e7);
        this.#rate.value = String(this.#player.rate);
        if (this.#player.direction) {
            this.#player.play(this.#player.direction);
        }
    }

    #seekTrigger() {
        if (typeof this.#clip?.triggerFrame === 'number') {
            this.#player.seek(this.#clip.triggerFrame);
        }
    }

    #clearMarks() {
        this.#player.mark({ first: 0, last: this.#player.frames - 1 });
    }
}
