// Keeps the page up to date, and says so loudly when it cannot. The page reads without this.
"use strict";
const EVERY_MS = 3000, LOST_MS = 10000, GUARD_MS = 700;
const lost = document.getElementById("lost"), urgent = document.getElementById("alerts");
const parts = [...document.querySelectorAll("[data-live]")];
const shown = new Map(parts.map((part) => [part, part.innerHTML]));
// The wall clock, since it alone runs on while the tablet sleeps.
let heard = Date.now(), replaced = 0, asking = false, refused = false;

async function refresh() {
  if (asking || document.hidden) return;
  asking = true;
  const giveUp = new AbortController(), timer = setTimeout(() => giveUp.abort(), LOST_MS), asked = Date.now();
  try {
    const answer = await fetch(location.href, { signal: giveUp.signal });
    refused = answer.status === 404;
    if (answer.ok) {
      show(new DOMParser().parseFromString(await answer.text(), "text/html"));
      heard = asked;
    }
  } catch {
    // What it shows grows old, which `judge` tells.
  }
  clearTimeout(timer);
  asking = false;
  judge();
}

function show(fresh) {
  const buttons = () => [...document.querySelectorAll("#alerts button")].map((each) => each.value).join();
  const before = buttons();
  for (const part of parts) {
    const html = fresh.getElementById(part.id).innerHTML;
    if (html !== shown.get(part)) shown.set(part, (part.innerHTML = html));
  }
  if (buttons() !== before) replaced = performance.now();
}

function judge() {
  const seconds = Math.round(Math.abs(Date.now() - heard) / 1000), minutes = Math.floor(seconds / 60);
  const age = minutes >= 120 ? `${Math.floor(minutes / 60)} h` : minutes ? `${minutes} min` : `${seconds} s`;
  lost.hidden = !refused && seconds * 1000 <= LOST_MS;
  const cause = refused ? "THIS ADDRESS HAS BEEN ENDED" : "NO CONTACT WITH THE RECEIVER";
  lost.textContent = lost.hidden ? "" : `${cause}\nWhat you see is ${age} old.`;
  document.body.classList.toggle("stale", !lost.hidden);
}

// The server draws the chart to fit the room that there is.
function measure() {
  const above = document.querySelector("header").getBoundingClientRect().height + urgent.offsetHeight;
  const size = `size=${document.documentElement.clientWidth}x${Math.round(innerHeight - above - 130)};`;
  if (`${document.cookie};`.includes(size)) return;
  document.cookie = `${size} path=/; max-age=31536000; samesite=lax`;
  if (document.querySelector("svg")) refresh();
}

// A touch that was meant for one alert must not answer the one that has just taken its place.
urgent.addEventListener("submit", (event) => {
  if (performance.now() - replaced < GUARD_MS) event.preventDefault();
});
// Without the receiver, a link would put the browser's error in the place of the last that is known.
document.addEventListener("click", (event) => {
  if (!lost.hidden && event.target.closest("a, button")) event.preventDefault();
});
for (const name of ["visibilitychange", "online"]) addEventListener(name, () => (judge(), refresh()), true);
addEventListener("pageshow", (event) => event.persisted && (judge(), refresh()));
addEventListener("resize", measure);
setInterval(refresh, EVERY_MS);
setInterval(judge, 1000);
measure();
