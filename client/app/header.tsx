import type { ComponentChildren, VNode } from "preact";
import { Picture } from "../components/images.js";
import { Button } from "../components/inputs.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import { useLazy } from "../state/use-lazy.js";
import { siteTitle } from "../state/use-title.js";

const loadAccount = async () => (await import("./account.js")).Account;

interface Props {
  pickers: ComponentChildren;
  search: ComponentChildren;
  onOpenSettings(): void;
}

export function Header({ pickers, search, onOpenSettings }: Props): VNode {
  const { config, setError } = useApp();
  const Account = useLazy(!!config.login, loadAccount, setError);
  const overview = useRouter().link("/");
  return (
    <header>
      <a class="brand" href={overview}>
        <Picture src={config.theme?.logo} fallback={<span class="mark" />} />
        <span>{siteTitle(config)}</span>
      </a>
      <div class="pickers">{pickers}</div>
      {search}
      <nav aria-label="Site">
        <a class="button" href={overview}>
          Overview
        </a>
        <Button onClick={onOpenSettings}>Settings</Button>
        {Account && <Account />}
      </nav>
    </header>
  );
}
