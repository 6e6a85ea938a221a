import { button, checkbox, dialog, div, el, field, select, unbroken } from '../dom.js';
import { messageOf, post } from '../server.js';
import { counted } from '../words.js';

/** @import { Subject } from './types.js' */

/** @type {[extension: string, description: string][]} */
const FORMATS = [
    ['.tif', 'TIFF stack: every value kept, for measuring'],
    ['.mp4', 'MP4: small, for showing'],
    ['.mkv', 'Lossless video (MKV)'],
    ['.h5', 'HDF5'],
    ['.fits', 'FITS'],
    ['.npy', 'NumPy array'],
    ['', 'Other, by the name'],
];
const FOR_SHOWING = /\.(mp4|mov)$/i;
const TAKES_FLOATS = /\.(tiff?|h5|fits|npy)$/i;
const EXTENSION = /(\.ome)?\.[^./]*$/i;

/** The form for an export, with the command that does the same. */
export class ExportDialog {
    #stage;
    #begin;
    /** @type {Subject | null} */
    #subject = null;
    #turn = 0;

    #update = () => this.#check();
    #format = select(FORMATS, () => this.#rename(this.#name.value.replace(EXTENSION, '') + this.#format.value));
    #name = el('input', { spellcheck: false, autofocus: true, oninput: () => this.#rename(this.#name.value) });
    #frames = el('span');
    #crop = checkbox('', this.#update);
    #float = checkbox('Keep the precision that averaging wins, as floats', this.#update);
    #tone = checkbox('Use the levels and gamma on the screen', this.#update);
    #stamp = checkbox('Draw each frame’s time', this.#update);
    #sideBySide = checkbox('Raw and cleaned side by side', this.#update);
    #fps = el('input', { type: 'number', min: '0', step: 'any', value: '30', oninput: this.#update });
    #balance = select([['', 'As recorded'], ['camera', 'The camera’s white balance'], ['auto', 'Automatic white balance']], this.#update);
    #colour = field('Colour', this.#balance);
    #showing = div('group', this.#tone.element, this.#stamp.element, this.#sideBySide.element, this.#colour, field('Play at', this.#fps, 'fps'));
    #overwrite = checkbox('A file of this name exists. Replace it', this.#update);
    #command = el('code', { ariaLabel: 'Command' });
    #problem = el('p', { className: 'problem', role: 'alert' });
    #submit = button('Export', 'Write the file', () => this.#start(), 'primary');
    #dialog;

    /** @param {import('../stage.js').Stage} stage @param {string} root @param {(request: { output: string }) => unknown} begin */
    constructor(stage, root, begin) {
        this.#stage = stage;
        this.#begin = begin;
        this.#tone.input.checked = true;
        this.#overwrite.element.classList.add('problem');
        this.#name.addEventListener('keydown', event => event.key === 'Enter' && this.#submit.click());
        this.#dialog = dialog('Export',
            field('Format', this.#format),
            field('Name', this.#name),
            field('Frames', this.#frames),
            this.#crop.element,
            this.#float.element,
            this.#showing,
            el('p', { className: 'dim' }, `This command does the same, in ${root}`),
            div('command', this.#command, button('Copy', 'Copy the command', () => navigator.clipboard.writeText(this.#command.textContent ?? ''))),
            this.#problem,
            this.#overwrite.element,
            div('buttons', this.#submit));
    }

    /** @param {Subject} subject @param {import('./types.js').Clip} about */
    open(subject, about) {
        const hasLayers = about.channels.length * about.slices > 1;
        const { clip, first, last } = subject;
        const isNew = clip.name !== this.#subject?.clip.name;
        const { box } = this.#stage;
        this.#subject = subject;
        this.#frames.textContent =
            `${first} to ${last}, ${counted(last - first + 1, 'frame')}${hasLayers ? ', of every channel and slice' : ''}`;
        this.#crop.text.textContent = box ? `Crop to the box, ${box.width}×${box.height}` : 'Crop: draw a box on the picture first';
        this.#crop.input.disabled = !box;
        this.#crop.input.checked &&= !!box;
        this.#crop.element.classList.toggle('dim', !box);
        const stem = clip.name === '.' ? 'images' : clip.name.replace(EXTENSION, '');
        const extension = /\.ome\.tiff?$/i.test(clip.name) ? '.ome.tif' : this.#format.value || '.tif';
        this.#colour.hidden = !about.hasColour;
        this.#balance.value = isNew ? '' : this.#balance.value;
        this.#rename(isNew ? `${stem}-clean${extension}` : this.#name.value);
        this.#dialog.showModal();
    }

    get #request() {
        const output = this.#name.value;
        const isShown = FOR_SHOWING.test(output);
        const { low, high, gamma } = this.#stage.levels.tone;
        const hasTone = isShown && this.#tone.input.checked;
        return {
            ...this.#subject,
            output,
            box: this.#crop.input.checked ? this.#stage.box : null,
            depth: TAKES_FLOATS.test(output) && this.#float.input.checked ? 'float' : '',
            levels: hasTone ? `${low}:${high}` : '',
            gamma: hasTone && gamma !== 1 ? String(gamma) : '',
            'white-balance': isShown ? this.#balance.value : '',
            fps: isShown ? this.#fps.value : '',
            stamp: isShown && this.#stamp.input.checked,
            sideBySide: isShown && this.#sideBySide.input.checked,
            overwrite: this.#overwrite.input.checked,
        };
    }

    /** Leave to replace one file is none to replace another. @param {string} name */
    #rename(name) {
        if (this.#name.value !== name) {
            this.#name.value = name;
        }
        this.#format.value = FORMATS.find(([extension]) => name.toLowerCase().endsWith(extension))?.[0] ?? '';
        this.#showing.hidden = !FOR_SHOWING.test(name);
        this.#float.element.hidden = !TAKES_FLOATS.test(name);
        this.#overwrite.input.checked = false;
        void this.#check();
    }

    async #check() {
        const turn = ++this.#turn;
        this.#submit.disabled = true;
        /** @type {{ command?: string, exists?: boolean, problem?: string }} */
        const answer = await post('review/command', this.#request).catch(error => ({ problem: messageOf(error) }));
        if (turn === this.#turn) {
            this.#command.replaceChildren(...unbroken(answer.command ?? ''));
            this.#problem.textContent = answer.problem ?? '';
            this.#overwrite.element.hidden = !answer.exists;
            this.#submit.disabled = !answer.command || (!!answer.exists && !this.#overwrite.input.checked);
        }
    }

    #start() {
        this.#dialog.close();
        this.#begin(this.#request);
    }
}
