// Finds the system's browsers; on Debian, installs them.
import { existsSync } from "node:fs";
import { aptInstall, fail, which } from "./system.mjs";

/** @param {string} setting @param {string} debian @param {string[]} names @param {string[]} paths @returns {string} */
function browser(setting, debian, names, paths) {
  const find = () => process.env[setting] ?? [debian, ...names].map(which).find(Boolean) ?? paths.find(existsSync);
  if (!find() && which("apt-get")) aptInstall([debian, "fonts-dejavu-core"], "a browser for the tests");
  return find() ?? fail(`Install ${debian}, or set ${setting} to the browser's path.`);
}

/** @returns {string} */
export function chromiumPath() {
  return browser(
    "CHROMIUM",
    "chromium",
    ["chromium-browser", "google-chrome"],
    [
      "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
      "/Applications/Chromium.app/Contents/MacOS/Chromium",
      "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
      "C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe",
    ],
  );
}

/** @returns {string} */
export function firefoxPath() {
  return browser(
    "FIREFOX",
    "firefox-esr",
    ["firefox"],
    ["/Applications/Firefox.app/Contents/MacOS/firefox", "C:\\Program Files\\Mozilla Firefox\\firefox.exe"],
  );
}
