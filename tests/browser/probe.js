// The driver puts this script first in every page.
(() => {
  // Safari long lacked these, so no page may need them.
  delete ReadableStream.prototype[Symbol.asyncIterator];
  delete ReadableStream.prototype.values;
  delete ReadableStream.from;

  const faults = [];
  addEventListener("error", ({ message }) => faults.push(message));
  addEventListener("unhandledrejection", ({ reason }) => faults.push(`${reason}`));
  addEventListener("securitypolicyviolation", ({ effectiveDirective, blockedURI }) => {
    faults.push(`${effectiveDirective} blocked ${blockedURI}`);
  });
  console.error = (...parts) => faults.push(parts.join(" "));

  // For a browser that cannot save a file without asking a person where.
  const blobs = new Map();
  const { createObjectURL, revokeObjectURL } = URL;
  URL.createObjectURL = (blob) => {
    const url = createObjectURL(blob);
    blobs.set(url, blob);
    return url;
  };
  URL.revokeObjectURL = (url) => {
    blobs.delete(url);
    revokeObjectURL(url);
  };

  /** Takes the place of the next download. A link need not be in the document to be clicked. */
  function catchDownload() {
    return new Promise((resolve) => {
      const { click } = HTMLAnchorElement.prototype;
      function onClick(event) {
        const link = event.target.closest("a[download]");
        if (!link || event.defaultPrevented) return;
        event.preventDefault();
        removeEventListener("click", onClick);
        HTMLAnchorElement.prototype.click = click;
        resolve({ name: link.download, blob: blobs.get(link.href) });
      }
      addEventListener("click", onClick);
      HTMLAnchorElement.prototype.click = function () {
        if (!this.isConnected) this.addEventListener("click", onClick, { once: true });
        click.call(this);
      };
    });
  }

  globalThis.probe = { faults, catchDownload };
})();
