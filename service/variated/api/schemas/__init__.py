"""What responses hold. These models only describe them, for the OpenAPI document; tests hold them true."""
