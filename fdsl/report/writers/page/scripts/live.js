// In a preview: load the page again when the model changes. The address keeps the reader's place.

const RETRY_MILLISECONDS = 1000;

async function followEdits({ edition }) {
  const stopped = document.querySelector(".live-stopped");
  for (;;) {
    try {
      // While the notice shows, ask for an answer at once, so that it goes as soon as it is untrue.
      const answer = await fetch(`/?after=${stopped.hidden ? edition : "none"}`);
      if (!answer.ok) throw new Error(answer.statusText);
      if ((await answer.text()) !== edition) return location.reload();
      stopped.hidden = true;
    } catch {
      await new Promise((resume) => setTimeout(resume, RETRY_MILLISECONDS));
      stopped.hidden = false;
    }
  }
}

followEdits(document.querySelector(".live").dataset);
