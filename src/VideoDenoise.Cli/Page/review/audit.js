import { button, dialog, div, el, unbroken } from '../dom.js';

const REPORT = 'review/audit.html';

/**
 * Shows the server's last audit.
 * @param {string} command The one that does the same.
 * @param {(() => unknown) | null} comparePresets Null where this audit has done that.
 */
export function showAudit(command, comparePresets) {
    const report = el('iframe', { title: 'The audit' });
    report.setAttribute('sandbox', '');
    report.src = REPORT;
    const compare = comparePresets && button('Compare the presets', 'Audit each preset on the same frames', () => {
        element.close();
        comparePresets();
    });
    const save = button('Save', 'Save the report', () => el('a', { href: REPORT, download: 'audit.html' }).click());
    const element = dialog('Audit', report, div('command', el('code', { ariaLabel: 'Command' }, ...unbroken(command)), compare ?? '', save));
    element.className = 'report';
    element.onclose = () => element.remove();
    element.showModal();
}
