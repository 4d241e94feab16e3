import { BlockList, isIPv6 } from "node:net";

export interface ListenAddress {
  /** An IP address. */
  readonly host: string;
  readonly port: number;
}

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet("127.0.0.0", 8);
LOOPBACK.addAddress("::1", "ipv6");

/** True if only this machine can reach the IP address. */
export const isLoopback = (ip: string): boolean => LOOPBACK.check(ip, isIPv6(ip) ? "ipv6" : "ipv4");

export const isAllInterfaces = (ip: string): boolean => ip === "0.0.0.0" || ip === "::";

/** The address to open in a browser on this machine. */
export function browserUrl({ host, port }: ListenAddress): string {
  return `http://${isAllInterfaces(host) ? "127.0.0.1" : isIPv6(host) ? `[${host}]` : host}:${port}`;
}
