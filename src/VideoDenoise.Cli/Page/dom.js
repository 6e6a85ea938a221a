// Every element is made here, from properties and text nodes. No string is ever parsed as markup.

/** @typedef {Node | string} Child */

const ICONS = {
    play: 'M4 2l10 6-10 6z',
    reverse: 'M12 2L2 8l10 6z',
    pause: 'M3 2h4v12H3zM9 2h4v12H9z',
    next: 'M3 4l6 4-6 4zM10 4h2v8h-2z',
    previous: 'M13 4L7 8l6 4zM4 4h2v8H4z',
    first: 'M1 3h2v10H1zM9 3L3 8l6 5zM15 3L9 8l6 5z',
    last: 'M13 3h2v10h-2zM7 3l6 5-6 5zM1 3l6 5-6 5z',
    folder: 'M1 3h5l2 2h7v8H1z',
    clip: 'M1 3h14v10H1zM6 5v6l5-3z',
    close: 'M4 3l4 4 4-4 1 1-4 4 4 4-1 1-4-4-4 4-1-1 4-4-4-4z',
};

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} [properties]
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function el(tag, properties = {}, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
}

/** @param {string} className @param {...Child} children */
export function div(className, ...children) {
    return el('div', { className }, ...children);
}

/** @param {keyof typeof ICONS} name */
export function icon(name) {
    const space = 'http://www.w3.org/2000/svg';
    const svg = document.createElementNS(space, 'svg');
    svg.setAttribute('viewBox', '0 0 16 16');
    svg.appendChild(document.createElementNS(space, 'path')).setAttribute('d', ICONS[name]);
    return svg;
}

/**
 * A button with an icon is named by its title. A click leaves the focus where it was, so that Space still plays.
 * @param {Child} content @param {string} title @param {() => unknown} action
 */
export function button(content, title, action, className = '') {
    const ariaLabel = typeof content === 'string' ? null : title;
    const element = el('button', { type: 'button', title, ariaLabel, className, onclick: () => action() }, content);
    element.onmousedown = event => {
        event.preventDefault();
        if (document.activeElement instanceof HTMLInputElement) {
            document.activeElement.blur();
        }
    };
    return element;
}

/** Text that stays the same costs no layout, which counts for each frame that is played. @param {HTMLElement} element @param {string} text */
export function setText(element, text) {
    if (element.textContent !== text) {
        element.textContent = text;
    }
}

/** @param {HTMLElement} toggle @param {boolean} isOn */
export function setPressed(toggle, isOn) {
    toggle.ariaPressed = String(isOn);
}

/** @param {string} label @param {HTMLElement} control @param {...Child} more */
export function field(label, control, ...more) {
    control.ariaLabel = label;
    return div('field', el('span', {}, label), control, ...more);
}

/** @param {string} label @param {() => unknown} changed */
export function checkbox(label, changed) {
    const input = el('input', { type: 'checkbox', onchange: changed });
    const text = el('span', {}, label);
    return { input, text, element: el('label', { className: 'check' }, input, text) };
}

/** @param {[value: string, text: string][]} choices @param {() => unknown} changed */
export function select(choices, changed) {
    const element = el('select', {}, ...choices.map(([value, text]) => el('option', { value }, text)));
    element.onchange = changed;
    return element;
}

/** A command's words, which are not broken at their hyphens. @param {string} command */
export function unbroken(command) {
    return command.split(' ').flatMap((word, i) => [i ? ' ' : '', el('span', {}, word)]);
}

/** @param {string} heading @param {...Child} children */
export function section(heading, ...children) {
    return el('section', { ariaLabel: heading }, el('h2', {}, heading), ...children);
}

/** @param {string} heading @param {...Child} children */
export function dialog(heading, ...children) {
    const title = el('h2', {}, heading);
    const element = el('dialog', { ariaLabel: heading });
    element.append(div('heading', title, button(icon('close'), 'Close', () => element.close(), 'quiet')), ...children);
    return document.body.appendChild(element);
}

/**
 * Calls `move` as the pointer goes down on an element and as it is dragged, with its share of the width from 0 to 1.
 * @param {HTMLElement} element @param {(share: number, isFirst: boolean) => void} move
 */
export function onDragAcross(element, move) {
    /** @param {PointerEvent} event @param {boolean} isFirst */
    const tell = (event, isFirst) => {
        const { left, width } = element.getBoundingClientRect();
        move(clamp((event.clientX - left) / width, 0, 1), isFirst);
    };
    element.addEventListener('pointerdown', event => {
        element.setPointerCapture(event.pointerId);
        tell(event, true);
    });
    element.addEventListener('pointermove', event => element.hasPointerCapture(event.pointerId) && tell(event, false));
}

/**
 * Gives a canvas as many pixels as it covers on the screen, and a cleared context that counts in CSS pixels.
 * @param {HTMLCanvasElement} canvas @param {string} [background] Makes it opaque, which is quicker.
 */
export function prepare(canvas, background) {
    const { clientWidth: width, clientHeight: height } = canvas;
    const [across, down] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
    if (canvas.width !== across || canvas.height !== down) {
        Object.assign(canvas, { width: across, height: down });
    }
    const context = contextOf(canvas, { alpha: !background });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.fillStyle = background ?? '';
    context[background ? 'fillRect' : 'clearRect'](0, 0, width, height);
    return { context, width, height };
}

/** @param {HTMLCanvasElement} canvas @param {CanvasRenderingContext2DSettings} settings */
export function contextOf(canvas, settings) {
    const context = canvas.getContext('2d', settings);
    if (!context) {
        throw new Error('This browser cannot draw on a canvas.');
    }
    return context;
}

/** @param {number} value @param {number} least @param {number} greatest */
export function clamp(value, least, greatest) {
    return Math.min(Math.max(value, least), greatest);
}

/** @param {number} milliseconds @returns {Promise<void>} */
export function delay(milliseconds) {
    return new Promise(resolve => setTimeout(resolve, milliseconds));
}
