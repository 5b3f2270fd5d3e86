// Loaded on every page.
import htmx from "htmx.org";
import "../page/copying.js";
import "../page/filters.js";
import "../page/forms.js";
import "../page/menus.js";

Object.assign(htmx.config, { includeIndicatorStyles: false, allowEval: false });

// A refused form comes back as 400 or 409 with the page part that explains why.
htmx.config.responseHandling.unshift({ code: "40[09]", swap: true });
