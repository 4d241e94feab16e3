import type { Server, Socket } from "node:net";

/**
 * Closes connections that have carried nothing for between one and two `idleMs`. Node's own keep-alive timeout
 * sets and clears a timer for every request, which is about a tenth of the cost of a cached hit.
 */
export function closeIdleSockets(server: Server, idleMs: number): void {
  const carried = new Map<Socket, number>();
  server.on("connection", (socket) => {
    carried.set(socket, -1);
    socket.once("close", () => carried.delete(socket));
  });
  const sweep = setInterval(() => {
    for (const [socket, before] of carried) {
      const now = socket.bytesRead + socket.bytesWritten;
      if (now === before) socket.destroy();
      else carried.set(socket, now);
    }
  }, idleMs).unref();
  server.once("close", () => clearInterval(sweep));
}
