# Keeps a chart of the current milestone in a README, with no server. It works in a private repository too.
#
# 1. Save this as .github/workflows/burnline-chart.yml.
# 2. Add the Actions variable BURNLINE_SOURCE: a git URL of Burnline, as git+https://HOST/PATH.git#COMMIT.
# 3. Put this in the README: ![Burndown](.github/burndown.svg)
name: Burndown chart

on:
  schedule:
    - cron: "17 5 * * *"
  workflow_dispatch:

permissions:
  contents: write
  issues: read
  pull-requests: read

concurrency:
  group: burndown-chart

jobs:
  draw:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - name: Install Burnline
        env:
          SOURCE: ${{ vars.BURNLINE_SOURCE }}
        run: npm install --prefix "$RUNNER_TEMP/burnline" --allow-git=all "${SOURCE:?set the Actions variable BURNLINE_SOURCE}"
      - uses: actions/checkout@v5
      - name: Draw the chart
        # Away from the checkout, whose own config.json is not Burnline's. A failure leaves the last chart in place.
        working-directory: ${{ runner.temp }}
        env:
          GITHUB_TOKEN: ${{ github.token }}
        # All of the repository's workflows share 1,000 calls an hour.
        run: >-
          burnline/node_modules/.bin/burnline report "$GITHUB_REPOSITORY" --format svg --time-zone UTC
          --require-history --max-calls 200 > burndown.svg
      - name: Commit it if it changed
        run: |
          cp "$RUNNER_TEMP/burndown.svg" .github/burndown.svg
          git add .github/burndown.svg
          git diff --cached --quiet && exit 0
          git config user.name "github-actions[bot]"
          git config user.email "41898282+github-actions[bot]@users.noreply.github.com"
          git commit --message "Update the burndown chart"
          git pull --rebase
          git push
