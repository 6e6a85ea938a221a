import { button, div, el, section } from '../dom.js';
import { ServerError, messageOf, post } from '../server.js';
import { counted, durationText, rounded } from '../words.js';
import { showAudit } from './audit.js';
import { CleaningControls } from './cleaning.js';
import { ExportDialog } from './export.js';
import { FileList, baseName, chooseClip, folderOf } from './files.js';
import { LayerControls } from './layers.js';
import { Player } from './player.js';
import { Plot } from './plot.js';
import { ReadingControls } from './reading.js';
import { Tasks } from './tasks.js';
import { Transport } from './transport.js';

/** @import { App, Key } from '../app.js' */
/** @import { Clip, ClipName, Start, Subject } from './types.js' */

/** @param {App} app */
export async function create(app) {
    return new Review(app, await post('review/start'));
}

/** @param {string} name @returns {ClipName} */
function plainly(name) {
    return { name, series: 0, axes: '', dataset: '', raw: '' };
}

/** The panel for files. It opens a clip, and ties the controls to the player. */
class Review {
    name = 'Review';

    #app;
    #start;
    /** @type {ClipName | null} The last one asked for, even if it failed to open. */
    #name = null;
    /** @type {Clip | null} */
    #clip = null;
    #openings = 0;
    /** Counts the changes that put a measurement out of date. */
    #changes = 0;
    /** @type {Set<string>} */
    #warned = new Set();

    #player;
    #transport;
    #cleaning;
    #layers;
    #tasks;
    #plot;
    #export;
    #heading = el('h1', {}, 'VideoDenoise');
    #facts = el('span', { className: 'dim' });
    #reading = new ReadingControls(reading => this.#name && this.#open({ ...this.#name, ...reading }));
    #boxText = el('p', { className: 'dim' });
    #plotButton = button('Plot its mean', 'Plot the box’s mean over the marked frames (M)', () => this.#measure());
    #needingClip;

    /** @param {App} app @param {Start} start */
    constructor(app, start) {
        this.#app = app;
        this.#start = start;
        this.#tasks = new Tasks(app.notices);
        this.#cleaning = new CleaningControls(start, heading => this.#choose(heading), () => {
            this.#outdate();
            this.#player.setCleaning(this.#cleaning.settings);
        });
        this.#player = new Player(app.stage, this.#cleaning.settings, {
            changed: () => this.#update(),
            warned: warnings => this.#warn(warnings),
            frameFailed: error => this.#fail('This frame cannot be shown', error),
            cleaningFailed: error => this.#cleaning.setProblem(messageOf(error)),
        });
        this.#transport = new Transport(this.#player);
        this.#layers = new LayerControls(() => this.#changeLayer(), series => this.#name && this.#open({ ...this.#name, series }));
        this.#plot = new Plot(index => this.#player.seek(index), seconds => this.#transport.timeText(seconds));
        this.#export = new ExportDialog(app.stage, start.folder, request => this.#write(request));
        app.stage.addEventListener('box', () => this.#changeBox());

        const box = section('Box', this.#boxText, div('buttons', this.#plotButton));
        const actions = div('buttons',
            button('Audit', 'Add known subjects to these frames, and measure how much of each is kept', () => this.#audit(false)),
            button('Export…', 'Write the marked frames (E)', () => this.#askExport(), 'primary'));
        const layout = el('details', {}, el('summary', {}, 'What the file does not say'), this.#reading.element, this.#cleaning.layoutFields);
        this.title = div('', button('Open…', 'Open another clip (P)', () => this.#askOpen()), this.#heading, this.#facts);
        this.side = div('', this.#layers.element, this.#cleaning.element, box, el('section', {}, layout),
            el('section', { className: 'actions' }, this.#tasks.element, actions));
        this.footer = div('', this.#plot.element, this.#transport.element);
        this.#needingClip = [this.#cleaning.element, box, actions, this.#transport.element];
        if (start.task) {
            void this.#tasks.follow(start.task).then(done => done && start.task?.kind === 'export' && app.notices.add('done', 'The export is finished.'));
        }
    }

    /** @returns {Key[]} */
    get keys() {
        const open = { keys: ['p'], help: 'Open another clip', run: () => this.#askOpen() };
        return !this.#clip ? [open] : [
            ...this.#transport.keys,
            { keys: ['m'], help: 'Plot the box’s mean', run: () => this.#measure() },
            { keys: ['e'], help: 'Export', run: () => this.#askExport() },
            open,
        ];
    }

    /** @param {string} [subject] */
    activate(subject) {
        // The address keeps the clip's name, so that reloading opens it again.
        const name = subject ?? new URLSearchParams(location.hash.slice(1)).get('clip') ?? this.#start.clip;
        if (name) {
            return this.#open(plainly(name));
        }
        const list = new FileList(this.#start.folder, chosen => this.#open(plainly(chosen)));
        this.#setClip(null);
        this.#app.stage.cover(el('h2', {}, 'Choose a clip'), list.element);
        return list.browse('');
    }

    deactivate() {
        this.#openings++;
        this.#setClip(null);
    }

    /** @returns {Subject | null} */
    get #subject() {
        const { first, last } = this.#player;
        return this.#clip && this.#name && { clip: this.#name, layer: this.#layers.layer, cleaning: this.#cleaning.settings.cleaning, first, last };
    }

    /** @param {string} heading */
    #choose(heading) {
        return chooseClip(heading, this.#start.folder, folderOf(this.#name?.name ?? ''));
    }

    async #askOpen() {
        const name = await this.#choose('Open a clip');
        if (name) {
            await this.#open(plainly(name));
        }
    }

    /** @param {ClipName} name */
    async #open(name) {
        const { stage, notices } = this.#app;
        const opening = ++this.#openings;
        this.#name = name;
        this.#reading.set(name);
        this.#setClip(null);
        this.#warned.clear();
        notices.clear();
        this.#heading.textContent = this.#heading.title = name.name === '.' ? this.#start.folder : baseName(name.name);
        document.title = `${this.#heading.textContent} – VideoDenoise`;
        history.replaceState(null, '', `#${new URLSearchParams({ clip: name.name })}`);
        stage.reset();
        stage.cover(el('p', { className: 'dim' }, 'Opening…'));
        try {
            /** @type {Clip} */
            const clip = await post('review/open', { clip: name });
            if (opening === this.#openings) {
                stage.reset(clip);
                this.#layers.setClip(clip, name.series);
                this.#transport.setClip(clip);
                this.#setClip(clip);
                this.#player.open(name, clip.frames);
            }
        } catch (error) {
            if (opening === this.#openings) {
                this.#fail('This clip cannot be opened', error);
                this.#reading.offerFor(messageOf(error));
            }
        }
    }

    /** @param {Clip | null} clip */
    #setClip(clip) {
        this.#clip = clip;
        this.#player.setSource(null);
        this.#needingClip.forEach(element => element.inert = !clip);
        this.#transport.element.hidden = !clip;
        this.#layers.element.hidden ||= !clip;
        this.#facts.textContent = this.#facts.title = !clip ? '' : [
            clip.format,
            counted(clip.frames, 'frame'),
            clip.rate && `${Number(rounded(clip.rate)).toLocaleString('en')} fps`,
            clip.exposure && `${durationText(clip.exposure)} exposure`,
            clip.camera,
        ].filter(Boolean).join(' · ');
        this.#cleaning.setProblem('');
        this.#changeBox();
    }

    /** @param {string} heading @param {unknown} error */
    #fail(heading, error) {
        const isLost = error instanceof ServerError && error.status === 0;
        this.#app.stage.cover(
            el('h2', {}, isLost ? 'No connection' : heading),
            el('p', { role: 'alert' }, messageOf(error)),
            isLost || this.#clip ? '' : button('Choose another clip', 'Open another clip (P)', () => this.#askOpen(), 'primary'));
    }

    /** @param {string[]} warnings */
    #warn(warnings) {
        for (const warning of warnings.filter(each => !this.#warned.has(each))) {
            this.#warned.add(warning);
            this.#app.notices.add('warning', warning);
            this.#reading.offerFor(warning);
        }
    }

    #update() {
        this.#transport.update();
        this.#plot.setFrame(this.#player.shown?.index ?? 0);
    }

    #outdate() {
        this.#changes++;
        this.#plot.clear();
        this.#tasks.cancelMeasuring();
    }

    #changeLayer() {
        this.#outdate();
        this.#app.stage.levels.reset();
        this.#player.setSource(this.#name && { clip: this.#name, layer: this.#layers.layer });
    }

    #changeBox() {
        const { box } = this.#app.stage;
        this.#outdate();
        this.#plotButton.disabled = !box;
        this.#boxText.textContent = box
            ? `${box.width}×${box.height} pixels, from x ${box.x}, y ${box.y}`
            : 'Drag on the picture with Shift held, to measure or to crop.';
    }

    async #measure() {
        const [subject, changes, { box }] = [this.#subject, this.#changes, this.#app.stage];
        if (!subject || !box) {
            return;
        }
        /** @type {import('./plot.js').Means | null} */
        const means = await this.#tasks.run('review/means', { ...subject, box });
        if (means && changes === this.#changes) {
            this.#plot.show(means, `Mean of the box · ${this.#cleaning.settings.label}`, baseName(subject.clip.name));
            this.#update();
        }
    }

    /** @param {boolean} presets Whether to compare them all, in place of the present settings. */
    async #audit(presets) {
        const [subject, changes] = [this.#subject, this.#changes];
        this.#player.play(0);
        /** @type {{ command: string } | null} */
        const done = await this.#tasks.run('review/audit', { ...subject, box: this.#app.stage.box, frame: this.#player.index, presets });
        if (done && changes === this.#changes) {
            showAudit(done.command, presets ? null : () => this.#audit(true));
        }
    }

    #askExport() {
        if (this.#clip && this.#subject) {
            this.#player.play(0);
            this.#export.open(this.#subject, this.#clip);
        }
    }

    /** @param {{ output: string }} request */
    async #write(request) {
        /** @type {{ frames: number, removed: string | null } | null} */
        const done = await this.#tasks.run('review/export', request);
        if (done) {
            this.#app.notices.add('done', `Wrote ${counted(done.frames, 'frame')} to ${request.output}. ${done.removed ?? ''}`,
                button('Open', 'Review the export', () => this.#app.open(this.name, request.output)));
        }
    }
}
