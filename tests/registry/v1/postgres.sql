CREATE TABLE public.variated_draws (
    stream_id bigint NOT NULL,
    draw bigint NOT NULL,
    substream bigint NOT NULL,
    "offset" bigint NOT NULL,
    next_offset bigint NOT NULL,
    "time" bigint NOT NULL,
    order_size integer NOT NULL,
    "order" text NOT NULL
);
CREATE TABLE public.variated_receipts (
    stream_id bigint NOT NULL,
    key text NOT NULL COLLATE pg_catalog."C",
    fingerprint bytea NOT NULL,
    draw bigint NOT NULL,
    substream bigint NOT NULL,
    "offset" bigint NOT NULL,
    "time" bigint NOT NULL
);
CREATE TABLE public.variated_schema (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.variated_streams (
    id bigint NOT NULL,
    owner text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    address text NOT NULL,
    shared boolean NOT NULL,
    first_substream bigint NOT NULL,
    description text NOT NULL,
    created bigint NOT NULL,
    substream bigint NOT NULL,
    "offset" bigint NOT NULL,
    draws bigint NOT NULL,
    turn bigint,
    expires bigint
);
INSERT INTO public.variated_draws VALUES (9207743378484128936, 1, 0, 0, 3, 1797760452769133, 113, '{"distribution":{"name":"exponential","mean":2.0},"count":3,"method":"inversion","antithetic":false,"revision":1}');
INSERT INTO public.variated_draws VALUES (9207743378484128936, 2, 0, 3, 15, 1797760452811316, 194, '{"distribution":{"name":"triangular","min":0.0,"max":1.0,"mode":0.5},"count":3,"method":"rejection","proposal":{"name":"uniform","min":0.0,"max":1.0},"bound":2.0,"antithetic":false,"revision":1}');
INSERT INTO public.variated_draws VALUES (9207743378484128936, 3, 1, 0, 4, 1797760452885118, 116, '{"distribution":{"name":"equilikely","min":1,"max":6},"count":4,"method":"inversion","antithetic":true,"revision":1}');
INSERT INTO public.variated_draws VALUES (4917055932606907470, 1, 0, 0, 3, 1797760452944894, 113, '{"distribution":{"name":"exponential","mean":2.0},"count":3,"method":"inversion","antithetic":false,"revision":1}');
INSERT INTO public.variated_draws VALUES (1243885337431138462, 1, 2, 0, 3, 1797760452984060, 118, '{"distribution":{"name":"uniform","min":0.0,"max":1.0},"count":3,"method":"inversion","antithetic":false,"revision":1}');
INSERT INTO public.variated_draws VALUES (2746795634710331270, 1, 0, 0, 3, 1797760453028432, 113, '{"distribution":{"name":"exponential","mean":2.0},"count":3,"method":"inversion","antithetic":false,"revision":1}');
INSERT INTO public.variated_draws VALUES (4293818868018045934, 1, 0, 0, 3, 1797760453058730, 118, '{"distribution":{"name":"uniform","min":0.0,"max":1.0},"count":3,"method":"inversion","antithetic":false,"revision":1}');
INSERT INTO public.variated_draws VALUES (2771566692684178990, 1, 0, 0, 8, 1797760453116880, 108, '{"distribution":{"name":"bernoulli","p":0.5},"count":8,"method":"inversion","antithetic":false,"revision":1}');
INSERT INTO public.variated_receipts VALUES (9207743378484128936, 'first', '\x7d536344fd6f1edd852410763d642a0dffb11d01373de68a7976f95c9a3f0a71', 1, 0, 0, 1797760452769133);
INSERT INTO public.variated_receipts VALUES (9207743378484128936, 'second', '\x5aad56b144855f5cd7a1f1e4545c76b96ceb1a2afe9c82d4f36a878132f12415', 2, 1, 0, 1797760452847370);
INSERT INTO public.variated_schema VALUES ('1');
INSERT INTO public.variated_streams VALUES (9207743378484128936, 'default', 'arrivals', '{"generator":"philox","seed":42,"stream":462009545}', false, 0, '"Customers at the café"', 1797760452709495, 1, 4, 3, NULL, NULL);
INSERT INTO public.variated_streams VALUES (4917055932606907470, 'default', 'planB.arrivals', '{"generator":"philox","seed":42,"stream":462009545}', true, 0, '""', 1797760452895134, 0, 3, 1, NULL, NULL);
INSERT INTO public.variated_streams VALUES (1243885337431138462, 'default', '到着', '{"generator":"mrg32k3a","state":[12345,12345,12345,12345,12345,12345],"stream":1}', true, 2, '""', 1797760452957735, 2, 3, 1, NULL, NULL);
INSERT INTO public.variated_streams VALUES (2746795634710331270, 'default', 'ssq2', '{"generator":"lehmer","seed":123456789,"stream":0}', false, 0, '""', 1797760452997004, 0, 3, 1, NULL, NULL);
INSERT INTO public.variated_streams VALUES (4293818868018045934, 'default', 'numpy', '{"generator":"pcg64","seed":9007199254740991,"stream":0}', true, 0, '""', 1797760453040524, 0, 3, 1, NULL, NULL);
INSERT INTO public.variated_streams VALUES (2771566692684178990, 'default', 'toy', '{"generator":"lcg","lcg":{"a":21,"c":1,"m":65536},"seed":7,"stream":0}', false, 0, '""', 1797760453074467, 0, 8, 1, NULL, NULL);
INSERT INTO public.variated_streams VALUES (688115032980533897, 'default', 'unused', '{"generator":"philox","seed":1,"stream":4273872244}', false, 0, '""', 1797760453133454, 0, 4503599627370496, 0, NULL, NULL);
ALTER TABLE ONLY public.variated_draws
    ADD CONSTRAINT variated_draws_pkey PRIMARY KEY (stream_id, draw);
ALTER TABLE ONLY public.variated_receipts
    ADD CONSTRAINT variated_receipts_pkey PRIMARY KEY (stream_id, key);
ALTER TABLE ONLY public.variated_schema
    ADD CONSTRAINT variated_schema_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.variated_streams
    ADD CONSTRAINT variated_streams_pkey PRIMARY KEY (id);
CREATE INDEX variated_receipts_time ON public.variated_receipts USING btree ("time");
CREATE INDEX variated_streams_address ON public.variated_streams USING btree (owner, address);
CREATE INDEX variated_streams_expires ON public.variated_streams USING btree (expires);
CREATE UNIQUE INDEX variated_streams_name ON public.variated_streams USING btree (owner, name);
