// A browser that cannot run page.js, being old or reading from a disk, still gets the advice. So this uses nothing new.

addEventListener("load", function () {
  if (window.hasStarted) return;
  document.querySelector("#trouble h2").textContent = "This viewer needs WebGPU";
  document.querySelector("#cause").textContent =
    location.protocol === "file:" ? "It must come from a web server, and not from a file." : "This browser is too old for it.";
  document.querySelector("#trouble").removeAttribute("hidden");
  document.querySelector("#loading").setAttribute("hidden", "");
});
