// A button that copies the element named by its `data-copy-from`.
document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-copy-from]");
  if (!button) return;
  getSelection().selectAllChildren(document.getElementById(button.dataset.copyFrom));
  // The Clipboard API needs HTTPS, which a server on an office's own network often lacks.
  if (document.execCommand("copy")) button.textContent = button.dataset.copied;
});
