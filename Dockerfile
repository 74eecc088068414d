FROM python:3.12-slim AS build
WORKDIR /source
RUN python -m venv /opt/taktline
COPY . .
RUN /opt/taktline/bin/pip install --no-cache-dir --constraint constraints.txt '.[exact]'

FROM python:3.12-slim
RUN useradd --uid 10001 --create-home taktline && install -d -o taktline -g taktline /data /cache
COPY --from=build /opt/taktline /opt/taktline
ENV PATH=/opt/taktline/bin:$PATH TAKTLINE_DATA_DIR=/data TAKTLINE_CACHE_DIR=/cache PYTHONUNBUFFERED=1
USER 10001
# Kernels are compiled for one kind of processor. On another, a worker compiles them again when it starts.
RUN python -c "from taktline.solver.run import warm_up; warm_up()"
EXPOSE 8000
WORKDIR /data
ENTRYPOINT ["taktline"]
# This refuses to start until `taktline user add` has made an administrator.
CMD ["serve", "--host", "0.0.0.0"]
