# Posts a digest of the current sprint to a chat each weekday morning, with no server.
#
# 1. Save this as .github/workflows/burnline-digest.yml.
# 2. Add the Actions variable BURNLINE_SOURCE: a git URL of Burnline, as git+https://HOST/PATH.git#COMMIT.
# 3. Add the Actions secret BURNLINE_DIGEST_URL: the address of the chat's incoming webhook.
#
# Nothing is kept between runs, so each digest covers the time since the last working day. It is sent on holidays too.
name: Sprint digest

on:
  schedule:
    - cron: "47 7 * * 1-5"
  workflow_dispatch:

permissions:
  issues: read
  pull-requests: read

jobs:
  post:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - name: Install Burnline
        env:
          SOURCE: ${{ vars.BURNLINE_SOURCE }}
        run: npm install --prefix "$RUNNER_TEMP/burnline" --allow-git=all "${SOURCE:?set the Actions variable BURNLINE_SOURCE}"
      - name: Post the digest
        env:
          GITHUB_TOKEN: ${{ github.token }}
          BURNLINE_DIGEST_URL: ${{ secrets.BURNLINE_DIGEST_URL }}
          # The cron line above decides when; only a server reads "schedule". For Mattermost, add "kind": "mattermost".
          BURNLINE_CONFIG_JSON: >-
            { "repos": ["${{ github.repository }}"], "timeZone": "UTC",
              "digests": [{ "plan": "${{ github.repository }}", "schedule": "47 7 * * 1-5" }] }
        run: '"$RUNNER_TEMP/burnline/node_modules/.bin/burnline" digest'
