// Talks to the server. All data comes through a dataset's own query endpoint.

async function json(request) {
  const response = await request.catch((failure) => {
    throw ["AbortError", "TimeoutError"].includes(failure.name) ? failure : new Error("The server does not answer.");
  });
  const type = response.headers.get("Content-Type") ?? "";
  if (response.ok && type.startsWith("application/json")) {
    return response.json();
  }
  const reason = !response.ok && type.startsWith("text/plain") && (await response.text()).trim();
  throw new Error(reason || `The server's reply (${response.status}) is not one that this page can show.`);
}

export function listDatasets(signIn) {
  return json(fetch(signIn ? "datasets?signIn" : "datasets"));
}

export function endpointOf(dataset) {
  return new URL(`..${dataset.endpoint}`, location.href).href;
}

/** `part` is one of those in PageData.java; `parameters` are the query, if the part needs one, and its settings. */
export function ask(dataset, part, parameters, signal) {
  const body = new URLSearchParams({ query: "ASK {}", ...parameters, "specqp-page": part });
  return json(fetch(`..${dataset.endpoint}`, { method: "POST", body, signal }));
}
