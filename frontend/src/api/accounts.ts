import { queryOptions } from "@tanstack/react-query";
import { ApiError, answer, api } from "./client";
import type { components } from "./schema";
import { learn, lookAgain, SESSION } from "./session";

type Schemas = components["schemas"];
export type User = Schemas["User"];
export type ApiKey = Schemas["ApiKey"];

const ALL = { params: { query: { limit: 1000 } } };
const ofUser = (id: string) => ({ params: { path: { user_id: id } } });

export const readSession = () => answer(api.GET(SESSION)).then(learn);

export const logIn = (body: Schemas["Login"]) => answer(api.POST(SESSION, { body })).then(learn);

/** Loading the page anew leaves nothing of this user's in its memory. */
export async function logOut() {
  await lookAgain();
  await answer(api.DELETE(SESSION)).catch((error) => {
    if (!(error instanceof ApiError && error.status === 401)) throw error;
  });
  location.assign("/");
}

export const changeOwnPassword = (body: Schemas["PasswordChange"]) =>
  answer(api.PUT("/api/v1/session/password", { body }));

export const usersQuery = queryOptions({
  queryKey: ["accounts", "users"],
  queryFn: () => answer(api.GET("/api/v1/users", ALL)),
});

export const addUser = (body: Schemas["NewUser"]) => answer(api.POST("/api/v1/users", { body }));

export const changeUser = (id: string, body: Schemas["UserChange"]) =>
  answer(api.PATCH("/api/v1/users/{user_id}", { ...ofUser(id), body }));

export const removeUser = (id: string) => answer(api.DELETE("/api/v1/users/{user_id}", ofUser(id)));

export const keysQuery = queryOptions({
  queryKey: ["accounts", "keys"],
  queryFn: () => answer(api.GET("/api/v1/keys", ALL)),
});

export const addKey = (body: Schemas["NewKey"]) => answer(api.POST("/api/v1/keys", { body }));

export const revokeKey = (id: string) =>
  answer(api.DELETE("/api/v1/keys/{key_id}", { params: { path: { key_id: id } } }));
