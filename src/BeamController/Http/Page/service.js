// These functions talk to the service.

// A browser refuses to fetch from an address that has a login in it, as the page's own may.
const addressOf = path => new URL(path, location.origin + location.pathname);

export async function get(path, timeoutMs = 3000) {
  const response = await fetch(addressOf(path), { signal: AbortSignal.timeout(timeoutMs) });
  if (!response.ok) throw new Error(response.statusText);
  return response.json();
}

// Returns the result, and never throws. The service itself answers within ten seconds.
export async function post(path, message) {
  try {
    const response = await fetch(addressOf(path), {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(message),
      signal: AbortSignal.timeout(15000),
    });
    return { status: 'refused', ...await response.json() };
  } catch {
    return { status: 'no answer', error: { message: 'It may or may not have arrived.' } };
  }
}
