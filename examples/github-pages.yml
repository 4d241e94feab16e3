# Publishes Burnline as a static site on GitHub Pages. Visitors' browsers call GitHub themselves.
#
# 1. Save this as .github/workflows/burnline-pages.yml.
# 2. In the repository's settings, set Pages > Source to "GitHub Actions".
# 3. Add the Actions variable BURNLINE_SOURCE: a git URL of Burnline, as git+https://HOST/PATH.git#COMMIT.
name: Burnline site

on:
  push:
    branches: [main]
    paths: [.github/workflows/burnline-pages.yml]
  workflow_dispatch:

permissions:
  pages: write
  id-token: write

concurrency:
  group: pages

jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - name: Install Burnline
        env:
          SOURCE: ${{ vars.BURNLINE_SOURCE }}
        run: npm install --prefix "$RUNNER_TEMP/burnline" --allow-git=all "${SOURCE:?set the Actions variable BURNLINE_SOURCE}"
      - name: Build the site
        env:
          BURNLINE_REPOS: ${{ github.repository }}
          BURNLINE_CONFIG_JSON: '{ "offDays": ["sat", "sun"] }'
        run: |
          "$RUNNER_TEMP/burnline/node_modules/.bin/burnline" build site
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site
      - id: deploy
        uses: actions/deploy-pages@v5
