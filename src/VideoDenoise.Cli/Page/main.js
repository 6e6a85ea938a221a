import { App } from './app.js';
import { post } from './server.js';

/** @typedef {{ create: (app: App) => Promise<import('./app.js').Panel> }} PanelModule */

const app = new App(document.body);
try {
    /** @type {string[]} */
    const names = await post('panels');
    /** @type {PanelModule[]} */
    const modules = await Promise.all(names.map(name => import(`./${name}`)));
    app.start(await Promise.all(modules.map(module => module.create(app))));
} catch (error) {
    app.notices.fail(error);
}
