// Runs in the report: the filter, and a viewer that shows a canvas's images in one place, where a change stands out.

const ZOOM = 4;

/** @type {(selector: string) => any} */
const find = (selector) => document.querySelector(selector);

/** @type {HTMLDialogElement} */
const viewer = find('dialog');
/** @type {HTMLImageElement} */
const shown = find('.stage img');
/** @type {HTMLImageElement[]} */
let images = [];
let current = 0;
let zoom = 1;

/** @param {number} index */
function show(index) {
  current = (index + images.length) % images.length;
  shown.src = images[current].src;
  shown.alt = images[current].alt;
  shown.width = images[current].naturalWidth * zoom;
  shown.classList.toggle('zoomed', zoom > 1);
  for (const [i, tab] of [...find('nav').children].entries()) tab.ariaPressed = `${i === current}`;
}

/** @param {HTMLImageElement} image */
function view(image) {
  images = [...(image.closest('.figures')?.querySelectorAll('img') ?? [])];
  const tabs = images.map(({ alt }, i) =>
    Object.assign(document.createElement('button'), {
      type: 'button',
      textContent: alt,
      onclick: () => show(i),
    }),
  );
  find('nav').replaceChildren(...tabs);
  zoom = 1;
  show(images.indexOf(image));
  viewer.showModal();
  tabs[current].focus();
}

find('main').addEventListener('click', (/** @type {any} */ { target }) => {
  const image = target.closest('button')?.querySelector('img');
  if (image) view(image);
});

viewer.addEventListener('keydown', (event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!step) return;
  event.preventDefault();
  show(current + step);
  find('nav').children[current].focus();
});

shown.addEventListener('click', ({ offsetX, offsetY }) => {
  zoom = zoom === 1 ? ZOOM : 1;
  show(current);
  const stage = find('.stage');
  stage.scrollTo(offsetX * zoom - stage.clientWidth / 2, offsetY * zoom - stage.clientHeight / 2);
});

find('input').addEventListener('input', () => {
  const wanted = find('input').value.toLowerCase();
  for (const page of document.querySelectorAll('details')) {
    page.hidden = !page.querySelector('h2')?.textContent?.toLowerCase().includes(wanted);
  }
});
