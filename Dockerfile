# Any image with Python 3.11 or later, its venv module, and glibc 2.35 or later.
ARG BASE=python:3.13-slim-trixie

FROM ${BASE} AS build
ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
WORKDIR /source
COPY requirements/serve.txt ./
RUN python3 -m venv /opt/variated \
    && /opt/variated/bin/pip download --quiet --no-deps --only-binary :all: --dest /wheels --requirement serve.txt
COPY LICENSE README.md pyproject.toml ./
COPY service service
RUN /opt/variated/bin/pip install --quiet --no-index --find-links /wheels . \
    && /opt/variated/bin/pip uninstall --quiet --yes pip

FROM ${BASE}
COPY --from=build /opt/variated /opt/variated
COPY deploy/image /opt/variated/image
# Compiling also writes the bytecode that Python's images leave out of the standard library.
RUN chmod -R 755 /opt/variated/image \
    && /opt/variated/image/compile-kernels \
    && ln -s /opt/variated/image/variated /usr/local/bin/ \
    && useradd --uid 10001 --no-create-home --home-dir /data variated \
    && install --directory --owner 10001 --group 0 --mode 770 /data

ENV VARIATED_HOST=0.0.0.0 VARIATED_DATABASE_URL=sqlite:////data/registry.sqlite3
USER 10001
# Python and SQLite put temporary files in the working folder when /tmp is read-only.
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s CMD ["/opt/variated/image/healthcheck"]
ENTRYPOINT ["variated"]
CMD ["serve"]
