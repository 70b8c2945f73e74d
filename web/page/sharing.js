// Presets as files, and sounds as links. Neither can do more than set the editor's values.

import { attempt, download, element, onChoice, onClick, say } from "./dom.js";
import { Editor } from "./editor.js";

/**
 * @param {Editor} editor
 * @param {File} file
 */
export async function openPreset(editor, file) {
  const bytes = await file.slice(0, Editor.most_preset_bytes() + 1).arrayBuffer();
  const remark = editor.open_preset(file.name, new Uint8Array(bytes));
  say(remark ?? `Opened “${editor.preset_name()}”. Save keeps it in this browser.`, Boolean(remark));
}

/**
 * @param {Editor} editor
 * @param {() => void} onLink Called when a link has set the sound.
 */
export function listenForSharing(editor, onLink) {
  const chooser = element("preset-file", HTMLInputElement);
  onClick("open-preset", () => chooser.click());
  onChoice(chooser, (file) => openPreset(editor, file));
  onClick("download-preset", () => {
    // Told that it is text, some browsers would add an ending of their own.
    download(new Blob([editor.preset_text()], { type: "application/octet-stream" }), editor.preset_file_name());
  });

  onClick("copy-link", async () => {
    history.replaceState(null, "", `#${editor.link()}`);
    await navigator.clipboard.writeText(location.href).then(
      () => say("Copied a link to this sound. It holds the settings and the tempo, and no audio."),
      () => say("The browser does not let the page copy. The link is now in the address bar.", true),
    );
  });
  const followLink = () =>
    attempt(() => {
      if (!location.hash) return;
      const remark = editor.open_link(location.hash.slice(1));
      onLink();
      say(remark ?? "", Boolean(remark));
    });
  addEventListener("hashchange", followLink);
  followLink();
}
