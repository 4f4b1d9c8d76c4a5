# From the repository's root:  docker build -f packaging/Dockerfile -t killick:1.0.0 .
FROM python:3.11-slim AS build
RUN apt-get update && apt-get install -y --no-install-recommends g++
COPY . /source
# EXTRA names more packages: Snakemake and a storage plugin, for its Kubernetes executor.
ARG EXTRA=""
RUN python -m venv /opt/killick && /opt/killick/bin/pip install --no-cache-dir /source $EXTRA

FROM python:3.11-slim
COPY --from=build /opt/killick /opt/killick
# Galaxy runs a container as its own user, who has no home there for matplotlib's cache.
ENV PATH=/opt/killick/bin:$PATH MPLCONFIGDIR=/tmp/matplotlib
RUN killick simulate -o /tmp/pair --length 30000 \
    && killick compare /tmp/pair/a.gb /tmp/pair/b.gb -o /tmp/results \
    && rm -r /tmp/pair /tmp/results /tmp/matplotlib
# No ENTRYPOINT, since Galaxy and Snakemake bring their own shell command.
CMD ["killick", "--help"]
