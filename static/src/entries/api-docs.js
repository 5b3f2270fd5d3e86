// Starts Swagger UI, which the page loads from drf-spectacular's sidecar.
const root = document.getElementById("api");

window.SwaggerUIBundle({
  domNode: root,
  url: root.dataset.schema,
  deepLinking: true,
  filter: true,
  docExpansion: "none",
  tagsSorter: "alpha",
  validatorUrl: null,
  // With it, "Try it out" works for someone who is logged in, without a token.
  requestInterceptor(request) {
    request.headers["X-CSRFToken"] = root.dataset.csrfToken;
    return request;
  },
});
