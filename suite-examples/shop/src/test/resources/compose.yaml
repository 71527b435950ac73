services:
  web:
    image: nginx:alpine
