# From the top of the tree: docker build -f resources/deploy/Dockerfile -t muster-server .
FROM debian:12-slim AS build
COPY . /src
RUN /src/run package server

FROM debian:12-slim
COPY --from=build /src/build-headless/packages/muster-server_*.deb /tmp/
RUN apt-get update && apt-get install -y --no-install-recommends curl jq /tmp/muster-server_*.deb \
    && rm -rf /var/lib/apt/lists/* /tmp/*.deb
COPY resources/deploy/agones.sh /usr/local/bin/
USER 65534:65534
ENV XDG_STATE_HOME=/tmp
EXPOSE 24700/udp 24700/tcp
ENTRYPOINT ["agones.sh"]
