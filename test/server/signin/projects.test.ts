import { expect, it } from "vitest";
import { call, skip } from "../support.js";
import { serveCompany } from "./support.js";

const SNAPSHOT = "/api/projects/acme/5/current/snapshot.json";

it("masks a project's items for each viewer, on cached hits too, and as their rights change", async () => {
  const { get, signIn, fake, statusOf } = await serveCompany({ repos: [], pollSeconds: 3600 });
  const [ann, root] = [await signIn("ann"), await signIn("root")];
  const seesAll = async (viewer) => {
    const { body, json } = await get(SNAPSHOT, viewer);
    expect([json.issues?.length, body.includes("Common knowledge")], body).toEqual([2, true]);
    return /classified|acme\/hidden/.test(body);
  };
  for (let round = 0; round < 3; round++) expect([await seesAll(root), await seesAll(ann)]).toEqual([true, false]);
  // Its items' repos are asked about, though they are not served.
  expect(await statusOf("/api/acme/app/milestones.json", root)).toBe(403);

  fake.setRights("root", { repos: ["acme/app"], projects: ["acme/5"] });
  fake.setRights("ann", { repos: ["acme/app", "acme/hidden"], projects: ["acme/5"] });
  skip(181);
  for (let round = 0; round < 2; round++) expect([await seesAll(root), await seesAll(ann)]).toEqual([false, true]);
  fake.setRights("ann", { repos: ["acme/app"], projects: "no-scope" });
  fake.setRights("root", { repos: ["acme/app"] });
  skip(181);
  expect([await statusOf(SNAPSHOT, ann), await statusOf(SNAPSHOT, root)]).toEqual([403, 403]);
});

it("lets authorize hide an item that GitHub allows, once the whole is cached", async () => {
  const { get, signIn } = await serveCompany({
    authorize: ({ headers }, repo) => !headers.narrow || repo !== "acme/hidden",
  });
  const root = await signIn("root");
  for (let round = 0; round < 2; round++) expect((await get(SNAPSHOT, root)).body).toContain("classified");
  expect((await get(SNAPSHOT, { ...root, narrow: "1" })).body).not.toContain("classified");
});

it("refuses with 503 when GitHub's answer about a project is neither yes nor no", async () => {
  const { get, signIn, fake } = await serveCompany();
  const ann = await signIn("ann");
  for (const reply of [{ errors: [{ type: "RATE_LIMITED" }] }, { errors: [{ message: "Something went wrong" }] }, {}]) {
    fake.fault = { status: 200, body: JSON.stringify(reply) };
    expect((await get(SNAPSHOT, ann)).code).toBe("access_unknown");
    skip(11);
  }
});

it("shares a project as its maker saw it, and keeps a wider link's address from a narrower viewer", async () => {
  const { url, get, signIn } = await serveCompany();
  const [ann, root] = [await signIn("ann"), await signIn("root")];
  const path = "/api/projects/acme/5/current/links";
  const make = async (viewer) => {
    const headers = { ...viewer, "content-type": "application/json" };
    return (await call(`${url}${path}?type=workmap`, { method: "POST", headers })).json.url;
  };
  const [hers, his] = [await make(ann), await make(root)];
  expect((await call(his)).body).toMatch(/classified/);
  expect((await call(hers, { headers: root })).body).toMatch(/^(?!.*classified).*Common/s);
  expect((await get(path, ann)).json.map((link) => link.url).sort()).toEqual([hers, null]);
});
