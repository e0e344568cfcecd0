
export type Json = string | number | boolean | null | { [key: string]: Json | undefined } | Json[]

export type Database = {
  
  "public": {
          Tables: {
            "licenses": {
                  Row: {
                    "created_at": string,"expires_at": string | null,"set_at": string | null,"tier": Database["public"]['Enums']["license_tier"],"user_id": string
                  }
                  ComputedFields: never
                  Insert: {
                    "created_at"?: string,"expires_at"?: string | null,"set_at"?: string | null,"tier"?: Database["public"]['Enums']["license_tier"],"user_id": string
                  }
                  Update: {
                    "created_at"?: string,"expires_at"?: string | null,"set_at"?: string | null,"tier"?: Database["public"]['Enums']["license_tier"],"user_id"?: string
                  }
                  Relationships: [
                    {
      foreignKeyName: "licenses_user_id_fkey"
      columns: ["user_id"]
isOneToOne: true
      referencedRelation: "users"
      referencedColumns: ["id"]
    }
                  ]
                },"organization_users": {
                  Row: {
                    "created_at": string,"email": string,"invited_at": string | null,"invited_by": string | null,"inviter_id": string | null,"organization_id": string,"person_id": string,"removed_at": string | null,"role": Database["public"]['Enums']["member_role"],"status": Database["public"]['Enums']["member_status"],"updated_at": string,"user_id": string | null
                  }
                  ComputedFields: never
                  Insert: {
                    "created_at"?: string,"email": string,"invited_at"?: string | null,"invited_by"?: string | null,"inviter_id"?: string | null,"organization_id": string,"person_id": string,"removed_at"?: string | null,"role": Database["public"]['Enums']["member_role"],"status": Database["public"]['Enums']["member_status"],"updated_at"?: string,"user_id"?: string | null
                  }
                  Update: {
                    "created_at"?: string,"email"?: string,"invited_at"?: string | null,"invited_by"?: string | null,"inviter_id"?: string | null,"organization_id"?: string,"person_id"?: string,"removed_at"?: string | null,"role"?: Database["public"]['Enums']["member_role"],"status"?: Database["public"]['Enums']["member_status"],"updated_at"?: string,"user_id"?: string | null
                  }
                  Relationships: [
                    {
      foreignKeyName: "organization_users_inviter_id_fkey"
      columns: ["inviter_id"]
isOneToOne: false
      referencedRelation: "users"
      referencedColumns: ["id"]
    },{
      foreignKeyName: "organization_users_organization_id_fkey"
      columns: ["organization_id"]
isOneToOne: false
      referencedRelation: "organizations"
      referencedColumns: ["id"]
    },{
      foreignKeyName: "organization_users_person_id_fkey"
      columns: ["person_id"]
isOneToOne: false
      referencedRelation: "users"
      referencedColumns: ["id"]
    }
                  ]
                },"organizations": {
                  Row: {
                    "created_at": string,"id": string,"name": string,"slug": string
                  }
                  ComputedFields: never
                  Insert: {
                    "created_at"?: string,"id"?: string,"name": string,"slug": string
                  }
                  Update: {
                    "created_at"?: string,"id"?: string,"name"?: string,"slug"?: string
                  }
                  Relationships: [
                    
                  ]
                },"shop_credentials": {
                  Row: {
                    "access_token_ciphertext": string | null,"access_token_iv": string | null,"created_at": string | null,"last_validated_at": string | null,"shop_id": number | null,"shopify_domain": string | null,"updated_at": string | null
                  }
                  ComputedFields: never
                  Insert: {
                    "access_token_ciphertext"?: string | null,"access_token_iv"?: string | null,"created_at"?: string | null,"last_validated_at"?: string | null,"shop_id"?: number | null,"shopify_domain"?: string | null,"updated_at"?: string | null
                  }
                  Update: {
                    "access_token_ciphertext"?: string | null,"access_token_iv"?: string | null,"created_at"?: string | null,"last_validated_at"?: string | null,"shop_id"?: number | null,"shopify_domain"?: string | null,"updated_at"?: string | null
                  }
                  Relationships: [
                    
                  ]
                },"shop_users": {
                  Row: {
                    "created_at": string | null,"email": string | null,"invited_by": string | null,"role": string | null,"shop_id": number | null,"status": string | null,"updated_at": string | null
                  }
                  ComputedFields: never
                  Insert: {
                    "created_at"?: string | null,"email"?: string | null,"invited_by"?: string | null,"role"?: string | null,"shop_id"?: number | null,"status"?: string | null,"updated_at"?: string | null
                  }
                  Update: {
                    "created_at"?: string | null,"email"?: string | null,"invited_by"?: string | null,"role"?: string | null,"shop_id"?: number | null,"status"?: string | null,"updated_at"?: string | null
                  }
                  Relationships: [
                    
                  ]
                },"shops": {
                  Row: {
                    "allowed_domains": (string)[] | null,"created_at": string | null,"id": number,"name": string | null,"owner_email": string | null,"shopify_domain": string | null,"updated_at": string | null
                  }
                  ComputedFields: never
                  Insert: {
                    "allowed_domains"?: (string)[] | null,"created_at"?: string | null,"id"?: number,"name"?: string | null,"owner_email"?: string | null,"shopify_domain"?: string | null,"updated_at"?: string | null
                  }
                  Update: {
                    "allowed_domains"?: (string)[] | null,"created_at"?: string | null,"id"?: number,"name"?: string | null,"owner_email"?: string | null,"shopify_domain"?: string | null,"updated_at"?: string | null
                  }
                  Relationships: [
                    
                  ]
                },"store_activity": {
                  Row: {
                    "action": string,"actor": string | null,"actor_kind": Database["public"]['Enums']["actor_kind"],"created_at": string,"details": NonNullable<Json>,"id": number,"store_id": string
                  }
                  ComputedFields: never
                  Insert: {
                    "action": string,"actor"?: string | null,"actor_kind": Database["public"]['Enums']["actor_kind"],"created_at"?: string,"details"?: NonNullable<Json>,"id"?: never,"store_id": string
                  }
                  Update: {
                    "action"?: string,"actor"?: string | null,"actor_kind"?: Database["public"]['Enums']["actor_kind"],"created_at"?: string,"details"?: NonNullable<Json>,"id"?: never,"store_id"?: string
                  }
                  Relationships: [
                    {
      foreignKeyName: "store_activity_store_id_fkey"
      columns: ["store_id"]
isOneToOne: false
      referencedRelation: "stores"
      referencedColumns: ["id"]
    }
                  ]
                },"store_domains": {
                  Row: {
                    "created_at": string,"domain": string,"is_proven": boolean,"primary_at": string | null,"store_id": string
                  }
                  ComputedFields: never
                  Insert: {
                    "created_at"?: string,"domain": string,"is_proven"?: never,"primary_at"?: string | null,"store_id": string
                  }
                  Update: {
                    "created_at"?: string,"domain"?: string,"is_proven"?: never,"primary_at"?: string | null,"store_id"?: string
                  }
                  Relationships: [
                    {
      foreignKeyName: "store_domains_store_id_fkey"
      columns: ["store_id"]
isOneToOne: false
      referencedRelation: "stores"
      referencedColumns: ["id"]
    }
                  ]
                },"store_shopify_credentials": {
                  Row: {
                    "access_expires_at": string | null,"client_id": string | null,"failed_at": string | null,"failure_reason": string | null,"grant_hashes": (string)[],"is_held": boolean,"issued_at": string,"key_id": string,"last_validated_at": string,"lease_expires_at": string | null,"lease_id": string | null,"migration_started_at": string | null,"needs_reconnect": boolean,"next_secret_id": string | null,"refresh_expires_at": string | null,"rival_tokens": string | null,"scopes": (string)[] | null,"scopes_known_at": string,"sealed_tokens": string,"secret_id": string,"shopify_domain": string,"store_id": string,"token_kind": Database["public"]['Enums']["token_kind"],"upkeep_attempted_at": string,"upkeep_failures": number,"upkeep_retry_at": string,"version": string
                  }
                  ComputedFields: never
                  Insert: {
                    "access_expires_at"?: string | null,"client_id"?: string | null,"failed_at"?: string | null,"failure_reason"?: string | null,"grant_hashes"?: (string)[],"is_held"?: boolean,"issued_at"?: string,"key_id"?: never,"last_validated_at"?: string,"lease_expires_at"?: string | null,"lease_id"?: string | null,"migration_started_at"?: string | null,"needs_reconnect"?: boolean,"next_secret_id"?: string | null,"refresh_expires_at"?: string | null,"rival_tokens"?: string | null,"scopes"?: (string)[] | null,"scopes_known_at"?: string,"sealed_tokens": string,"secret_id"?: string,"shopify_domain": string,"store_id": string,"token_kind": Database["public"]['Enums']["token_kind"],"upkeep_attempted_at"?: string,"upkeep_failures"?: number,"upkeep_retry_at"?: string,"version"?: string
                  }
                  Update: {
                    "access_expires_at"?: string | null,"client_id"?: string | null,"failed_at"?: string | null,"failure_reason"?: string | null,"grant_hashes"?: (string)[],"is_held"?: boolean,"issued_at"?: string,"key_id"?: never,"last_validated_at"?: string,"lease_expires_at"?: string | null,"lease_id"?: string | null,"migration_started_at"?: string | null,"needs_reconnect"?: boolean,"next_secret_id"?: string | null,"refresh_expires_at"?: string | null,"rival_tokens"?: string | null,"scopes"?: (string)[] | null,"scopes_known_at"?: string,"sealed_tokens"?: string,"secret_id"?: string,"shopify_domain"?: string,"store_id"?: string,"token_kind"?: Database["public"]['Enums']["token_kind"],"upkeep_attempted_at"?: string,"upkeep_failures"?: number,"upkeep_retry_at"?: string,"version"?: string
                  }
                  Relationships: [
                    {
      foreignKeyName: "store_shopify_credentials_store_id_fkey"
      columns: ["store_id"]
isOneToOne: true
      referencedRelation: "stores"
      referencedColumns: ["id"]
    }
                  ]
                },"store_users": {
                  Row: {
                    "created_at": string,"email": string,"invited_at": string | null,"invited_by": string | null,"inviter_id": string | null,"person_id": string,"removed_at": string | null,"role": Database["public"]['Enums']["member_role"],"status": Database["public"]['Enums']["member_status"],"store_id": string,"updated_at": string,"user_id": string | null
                  }
                  ComputedFields: never
                  Insert: {
                    "created_at"?: string,"email": string,"invited_at"?: string | null,"invited_by"?: string | null,"inviter_id"?: string | null,"person_id": string,"removed_at"?: string | null,"role": Database["public"]['Enums']["member_role"],"status": Database["public"]['Enums']["member_status"],"store_id": string,"updated_at"?: string,"user_id"?: string | null
                  }
                  Update: {
                    "created_at"?: string,"email"?: string,"invited_at"?: string | null,"invited_by"?: string | null,"inviter_id"?: string | null,"person_id"?: string,"removed_at"?: string | null,"role"?: Database["public"]['Enums']["member_role"],"status"?: Database["public"]['Enums']["member_status"],"store_id"?: string,"updated_at"?: string,"user_id"?: string | null
                  }
                  Relationships: [
                    {
      foreignKeyName: "store_users_inviter_id_fkey"
      columns: ["inviter_id"]
isOneToOne: false
      referencedRelation: "users"
      referencedColumns: ["id"]
    },{
      foreignKeyName: "store_users_person_id_fkey"
      columns: ["person_id"]
isOneToOne: false
      referencedRelation: "users"
      referencedColumns: ["id"]
    },{
      foreignKeyName: "store_users_store_id_fkey"
      columns: ["store_id"]
isOneToOne: false
      referencedRelation: "stores"
      referencedColumns: ["id"]
    }
                  ]
                },"stores": {
                  Row: {
                    "created_at": string,"disconnected_at": string | null,"domain": string,"first_owned_at": string | null,"id": string,"installed_at": string | null,"last_uninstall_at": string | null,"name": string,"organization_id": string | null,"owner_id": string | null,"redacted_at": string | null,"settled_address": string | null,"shop_email": string | null,"shop_name": string | null,"shopify_domain": string,"shopify_shop_id": number | null,"uninstalled_at": string | null
                  }
                  ComputedFields: never
                  Insert: {
                    "created_at"?: string,"disconnected_at"?: string | null,"domain": string,"first_owned_at"?: string | null,"id"?: string,"installed_at"?: string | null,"last_uninstall_at"?: string | null,"name": string,"organization_id"?: string | null,"owner_id"?: string | null,"redacted_at"?: string | null,"settled_address"?: string | null,"shop_email"?: string | null,"shop_name"?: string | null,"shopify_domain": string,"shopify_shop_id"?: number | null,"uninstalled_at"?: string | null
                  }
                  Update: {
                    "created_at"?: string,"disconnected_at"?: string | null,"domain"?: string,"first_owned_at"?: string | null,"id"?: string,"installed_at"?: string | null,"last_uninstall_at"?: string | null,"name"?: string,"organization_id"?: string | null,"owner_id"?: string | null,"redacted_at"?: string | null,"settled_address"?: string | null,"shop_email"?: string | null,"shop_name"?: string | null,"shopify_domain"?: string,"shopify_shop_id"?: number | null,"uninstalled_at"?: string | null
                  }
                  Relationships: [
                    {
      foreignKeyName: "stores_id_domain_fkey"
      columns: ["id","domain"]
isOneToOne: false
      referencedRelation: "store_domains"
      referencedColumns: ["store_id","domain"]
    },{
      foreignKeyName: "stores_id_shopify_domain_fkey"
      columns: ["id","shopify_domain"]
isOneToOne: false
      referencedRelation: "store_domains"
      referencedColumns: ["store_id","domain"]
    },{
      foreignKeyName: "stores_organization_id_fkey"
      columns: ["organization_id"]
isOneToOne: false
      referencedRelation: "organizations"
      referencedColumns: ["id"]
    },{
      foreignKeyName: "stores_owner_id_fkey"
      columns: ["owner_id"]
isOneToOne: false
      referencedRelation: "users"
      referencedColumns: ["id"]
    }
                  ]
                },"users": {
                  Row: {
                    "address": string | null,"auth_user_id": string | null,"created_at": string,"email": string,"id": string,"name": string | null
                  }
                  ComputedFields: never
                  Insert: {
                    "address"?: string | null,"auth_user_id"?: string | null,"created_at"?: string,"email": string,"id"?: string,"name"?: string | null
                  }
                  Update: {
                    "address"?: string | null,"auth_user_id"?: string | null,"created_at"?: string,"email"?: string,"id"?: string,"name"?: string | null
                  }
                  Relationships: [
                    
                  ]
                }
          }
          Views: {
            "v_legacy_store_users": {
                  Row: {
                    "domain": string | null,"email": string | null,"invited_by": string | null,"role": string | null,"shopify_domain": string | null,"status": string | null
                  }
                  ComputedFields: never
                  Relationships: [
                    
                  ]
                },"v_legacy_stores": {
                  Row: {
                    "domain": string | null,"owner_email": string | null,"shopify_domain": string | null
                  }
                  ComputedFields: never
                  Relationships: [
                    
                  ]
                }
          }
          Functions: {
            "add_organization_store":
{ Args: { "p_caller": Json,"p_spellings": (string)[],"p_team": Json }; Returns: Json
                           },
"add_store_domain":
{ Args: { "p_alias": string,"p_caller": Json,"p_spellings": (string)[] }; Returns: Json
                           },
"admit_partner_request":
{ Args: { "p_caller": Json,"p_nonce_hash"?: string,"p_spellings": (string)[] }; Returns: Json
                           },
"apply_webhook":
{ Args: { "p_event": Json,"p_legacy_token_at"?: string,"p_scopes"?: (string)[],"p_unreachable_version"?: string }; Returns: Json
                           },
"begin_legacy_sync":
{ Args: { "p_caller": Json }; Returns: Json
                           },
"begin_maintenance":
{ Args: { "p_secret_id"?: string }; Returns: Json
                           },
"begin_partner_handshake":
{ Args: { "p_caller": Json,"p_nonce_hash": string,"p_shown"?: Json,"p_slug": string,"p_spellings": (string)[] }; Returns: Json
                           },
"cancel_email_change":
{ Args: { "p_caller": Json,"p_new_email": string }; Returns: Json
                           },
"change_access":
{ Args: { "p_caller": Json,"p_change": Json,"p_shown"?: Json }; Returns: Json
                           },
"claim_store":
{ Args: { "p_caller": Json,"p_keep_team"?: boolean,"p_redeem": boolean,"p_shown"?: Json,"p_token_hash": string }; Returns: Json
                           },
"count_owner_mails":
{ Args: { "p_limit": number }; Returns: number
                           },
"count_sealed_values":
{ Args: { "p_key_ids": (string)[],"p_limit": number }; Returns: number
                           },
"count_upkeep":
{ Args: { "p_limit": number,"p_run_started_at": string,"p_task": string }; Returns: number
                           },
"create_api_key":
{ Args: { "p_caller": Json,"p_idempotency"?: Json,"p_key": Json,"p_spellings": (string)[] }; Returns: Json
                           },
"create_organization":
{ Args: { "p_caller": Json,"p_idempotency"?: Json,"p_name": string,"p_slug": string }; Returns: Json
                           },
"decide_on_partner":
{ Args: { "p_caller": Json,"p_decision": string,"p_shown"?: Json,"p_slug": string,"p_spellings": (string)[],"p_token"?: Json,"p_token_hash"?: string }; Returns: Json
                           },
"decline_invitation":
{ Args: { "p_caller": Json,"p_id"?: string,"p_token_hash"?: string }; Returns: Json
                           },
"delete_account":
{ Args: { "p_caller": Json }; Returns: Json
                           },
"delete_organization":
{ Args: { "p_caller": Json,"p_team": Json }; Returns: Json
                           },
"disconnect_as_partner":
{ Args: { "p_caller": Json,"p_spellings": (string)[] }; Returns: Json
                           },
"disconnect_store":
{ Args: { "p_caller": Json,"p_spellings": (string)[] }; Returns: Json
                           },
"end_partner_handshake":
{ Args: { "p_failed": boolean,"p_nonce_hash": string,"p_slug": string,"p_spellings": (string)[],"p_their_token"?: Json }; Returns: Json
                           },
"expire_partner_requests":
{ Args: { "p_limit": number }; Returns: number
                           },
"find_store":
{ Args: { "p_shop_domains": (string)[],"p_shop_id": string }; Returns: Json
                           },
"finish_invitation_mail":
{ Args: { "p_token_hash": string,"p_was_sent": boolean }; Returns: undefined
                           },
"finish_maintenance":
{ Args: { "p_counts": Json,"p_run_id": number }; Returns: undefined
                           },
"finish_owner_mail":
{ Args: { "p_id": string }; Returns: undefined
                           },
"finish_partner_delivery":
{ Args: { "p_connection_id": string,"p_delivery_id": string,"p_failure"?: string,"p_lease_id": string,"p_take_next": boolean }; Returns: Json
                           },
"finish_upkeep_batch":
{ Args: { "p_done": (string)[],"p_failed": (string)[] }; Returns: undefined
                           },
"get_account":
{ Args: { "p_caller": Json }; Returns: Json
                           },
"get_credits":
{ Args: { "p_before"?: number,"p_caller": Json,"p_limit": number,"p_spellings": (string)[] }; Returns: Json
                           },
"get_organization":
{ Args: { "p_caller": Json,"p_team": Json }; Returns: Json
                           },
"get_partner":
{ Args: { "p_slug": string }; Returns: Json
                           },
"get_partner_status":
{ Args: { "p_caller": Json,"p_spellings": (string)[] }; Returns: Json
                           },
"get_session":
{ Args: { "p_caller": Json }; Returns: Json
                           },
"get_shop_credentials":
{ Args: { "p_shop_domains": (string)[],"p_shop_id"?: string }; Returns: Json
                           },
"get_store":
{ Args: { "p_caller": Json,"p_role": Database["public"]['Enums']["member_role"],"p_spellings": (string)[] }; Returns: Json
                           },
"get_version":
{ Args: { "p_id": number,"p_restore"?: Json,"p_store_id": string }; Returns: Json
                           },
"invite_member":
{ Args: { "p_caller": Json,"p_email": string,"p_idempotency"?: Json,"p_replaces"?: string,"p_role": Database["public"]['Enums']["member_role"],"p_shown"?: Json,"p_team": Json,"p_token_hash": string }; Returns: Json
                           },
"is_delivering_to_partner":
{ Args: { "p_connection_id": string }; Returns: boolean
                           },
"lease_credentials":
{ Args: { "p_migrating": boolean,"p_seconds": number,"p_secret_id"?: string,"p_seen_failure"?: string,"p_store_id": string,"p_version": string }; Returns: Json
                           },
"lease_install":
{ Args: { "p_dead_version"?: string,"p_for_editor"?: boolean,"p_seconds": number,"p_staff": Json }; Returns: Json
                           },
"list_api_keys":
{ Args: { "p_caller": Json,"p_spellings": (string)[] }; Returns: Json
                           },
"list_connections":
{ Args: { "p_caller": Json,"p_domains"?: Json }; Returns: Json
                           },
"list_due_partner_connections":
{ Args: { "p_limit": number,"p_store_domain"?: string }; Returns: Json
                           },
"list_legacy_shops":
{ Args: { "p_after"?: string,"p_limit": number }; Returns: Json
                           },
"list_organization_stores":
{ Args: { "p_caller": Json,"p_limit": number,"p_offset": number,"p_team": Json }; Returns: Json
                           },
"list_organizations":
{ Args: { "p_caller": Json,"p_limit": number,"p_offset": number }; Returns: Json
                           },
"list_own_invitations":
{ Args: { "p_caller": Json }; Returns: Json
                           },
"list_saved_types":
{ Args: { "p_limit": number,"p_store_id": string }; Returns: Json
                           },
"list_sealed_values":
{ Args: { "p_after"?: string,"p_key_id": string,"p_limit": number }; Returns: Json
                           },
"list_store_activity":
{ Args: { "p_before"?: number,"p_caller": Json,"p_limit": number,"p_spellings": (string)[] }; Returns: Json
                           },
"list_store_partners":
{ Args: { "p_caller": Json,"p_spellings": (string)[] }; Returns: Json
                           },
"list_team":
{ Args: { "p_caller": Json,"p_limit": number,"p_offset": number,"p_team": Json }; Returns: Json
                           },
"list_versions":
{ Args: { "p_before"?: number,"p_entry_key"?: string,"p_limit": number,"p_only_deleted": boolean,"p_store_id": string }; Returns: Json
                           },
"open_invitation":
{ Args: { "p_accept": boolean,"p_caller": Json,"p_id"?: string,"p_shown"?: Json,"p_token_hash"?: string }; Returns: Json
                           },
"open_store":
{ Args: { "p_caller": Json,"p_entry"?: Json,"p_role": Database["public"]['Enums']["member_role"],"p_spellings": (string)[],"p_with_credentials": boolean }; Returns: Json
                           },
"ping":
{ Args: Record<PropertyKey, never>; Returns: boolean
                           },
"preview_access_change":
{ Args: { "p_caller": Json,"p_change": Json,"p_shown"?: Json }; Returns: Json
                           },
"prune_expired":
{ Args: { "p_activity_days"?: number,"p_limit": number }; Returns: Json
                           },
"record_entry_change":
{ Args: { "p_actor": Json,"p_after_seconds": number,"p_details": Json,"p_found_deleted": boolean,"p_is_unchanged": boolean,"p_lease": Json,"p_version": Json }; Returns: Json
                           },
"record_found_entry":
{ Args: { "p_lease": Json,"p_version": Json }; Returns: undefined
                           },
"record_partner_request":
{ Args: { "p_nonce_hash"?: string,"p_slug": string,"p_spellings": (string)[],"p_their_token"?: Json }; Returns: undefined
                           },
"record_validation":
{ Args: { "p_asked_at": string,"p_primary_domain"?: string,"p_scopes": (string)[],"p_shop_domain"?: string,"p_shop_email"?: string,"p_shop_id": string,"p_shop_name"?: string,"p_store_id": string }; Returns: undefined
                           },
"release_credentials":
{ Args: { "p_lease_id": string,"p_reason": string,"p_store_id": string,"p_version": string }; Returns: Json
                           },
"release_entry":
{ Args: { "p_after_seconds": number,"p_lease": Json,"p_may_have_written": boolean,"p_was_needless"?: boolean }; Returns: undefined
                           },
"release_install":
{ Args: { "p_lease_id": string,"p_shopify_domain": string }; Returns: undefined
                           },
"remember_staff":
{ Args: { "p_asked_at": string,"p_seconds": number,"p_staff": Json }; Returns: boolean
                           },
"remove_member":
{ Args: { "p_caller": Json,"p_email": string,"p_team": Json }; Returns: Json
                           },
"remove_organization_store":
{ Args: { "p_caller": Json,"p_spellings": (string)[],"p_team": Json }; Returns: Json
                           },
"remove_store_domain":
{ Args: { "p_alias": string,"p_caller": Json,"p_spellings": (string)[] }; Returns: Json
                           },
"rename_account":
{ Args: { "p_caller": Json,"p_name": string }; Returns: Json
                           },
"rename_api_key":
{ Args: { "p_caller": Json,"p_id": string,"p_name": string,"p_spellings": (string)[] }; Returns: Json
                           },
"rename_organization":
{ Args: { "p_caller": Json,"p_name": string,"p_team": Json }; Returns: Json
                           },
"rename_store":
{ Args: { "p_caller": Json,"p_name": string,"p_spellings": (string)[] }; Returns: Json
                           },
"renew_entry_lease":
{ Args: { "p_lease": Json,"p_seconds": number }; Returns: boolean
                           },
"replace_tokens":
{ Args: { "p_lease_id": string,"p_store_id": string,"p_tokens": Json,"p_version": string }; Returns: Json
                           },
"reseal_values":
{ Args: { "p_values": Json }; Returns: number
                           },
"revoke_api_key":
{ Args: { "p_caller": Json,"p_id": string,"p_spellings": (string)[] }; Returns: Json
                           },
"save_store":
{ Args: { "p_grant"?: Json,"p_store": Json }; Returns: Json
                           },
"set_member_role":
{ Args: { "p_caller": Json,"p_email": string,"p_role": Database["public"]['Enums']["member_role"],"p_team": Json }; Returns: Json
                           },
"spend_credits":
{ Args: { "p_amount": number,"p_caller": Json,"p_description"?: string,"p_idempotency_key": string,"p_spellings": (string)[] }; Returns: Json
                           },
"take_first_key":
{ Args: { "p_key": Json,"p_staff": Json }; Returns: boolean
                           },
"take_over_store":
{ Args: { "p_caller": Json,"p_keep_team": boolean,"p_shown"?: Json }; Returns: Json
                           },
"take_owner_mails":
{ Args: { "p_events"?: (string)[],"p_limit": number,"p_shopify_domain"?: string }; Returns: Json
                           },
"take_partner_delivery":
{ Args: { "p_connection_id": string }; Returns: Json
                           },
"take_upkeep_batch":
{ Args: { "p_limit": number,"p_run_started_at": string,"p_secret_id"?: string,"p_task": string }; Returns: Json
                           },
"transfer_ownership":
{ Args: { "p_caller": Json,"p_email": string,"p_team": Json }; Returns: Json
                           },
"verify_partner_nonce":
{ Args: { "p_caller": Json,"p_nonce_hash": string,"p_spellings": (string)[],"p_token_hash": string }; Returns: Json
                           }
          }
          Enums: {
            "actor_kind": "user"|"service"|"staff"|"api_key"|"partner"|"shopify"|"operator"|"system","license_tier": "starter"|"growth"|"enterprise","member_role": "reader"|"admin"|"owner","member_status": "removed"|"pending"|"active","partner_auth_mode": "secret"|"hmac","partner_connect_mode": "nonce"|"token","partner_event": "approved"|"disconnect"|"sync","partner_permission": "READ_ONLY"|"READ_WRITE","partner_status": "not_connected"|"pending_merchant_approval"|"active"|"rejected"|"disconnected"|"expired","token_kind": "expiring"|"non_expiring"|"custom_app"
          }
          CompositeTypes: {
            [_ in never]: never
          }
        }
}

type DatabaseWithoutInternals = Omit<Database, '__InternalSupabase'>

type DefaultSchema = DatabaseWithoutInternals[Extract<keyof Database, "public">]

export type Tables<
  DefaultSchemaTableNameOrOptions extends
    | keyof (DefaultSchema["Tables"] & DefaultSchema["Views"])
    | { schema: keyof DatabaseWithoutInternals },
  TableName extends DefaultSchemaTableNameOrOptions extends {
    schema: keyof DatabaseWithoutInternals
  }
    ? keyof (DatabaseWithoutInternals[DefaultSchemaTableNameOrOptions["schema"]]["Tables"] &
        DatabaseWithoutInternals[DefaultSchemaTableNameOrOptions["schema"]]["Views"])
    : never = never
> = DefaultSchemaTableNameOrOptions extends { schema: keyof DatabaseWithoutInternals }
  ? (DatabaseWithoutInternals[DefaultSchemaTableNameOrOptions["schema"]]["Tables"] &
      DatabaseWithoutInternals[DefaultSchemaTableNameOrOptions["schema"]]["Views"])[TableName] extends {
      Row: infer R
    }
    ? R
    : never
  : DefaultSchemaTableNameOrOptions extends keyof (DefaultSchema["Tables"] & DefaultSchema["Views"])
  ? (DefaultSchema["Tables"] & DefaultSchema["Views"])[DefaultSchemaTableNameOrOptions] extends {
      Row: infer R
    }
    ? R
    : never
  : never

export type TablesInsert<
  DefaultSchemaTableNameOrOptions extends
    | keyof DefaultSchema["Tables"]
    | { schema: keyof DatabaseWithoutInternals },
  TableName extends DefaultSchemaTableNameOrOptions extends {
    schema: keyof DatabaseWithoutInternals
  }
    ? keyof DatabaseWithoutInternals[DefaultSchemaTableNameOrOptions["schema"]]["Tables"]
    : never = never
> = DefaultSchemaTableNameOrOptions extends { schema: keyof DatabaseWithoutInternals }
  ? DatabaseWithoutInternals[DefaultSchemaTableNameOrOptions["schema"]]["Tables"][TableName] extends {
      Insert: infer I
    }
    ? I
    : never
  : DefaultSchemaTableNameOrOptions extends keyof DefaultSchema["Tables"]
  ? DefaultSchema["Tables"][DefaultSchemaTableNameOrOptions] extends {
      Insert: infer I
    }
    ? I
    : never
  : never

export type TablesUpdate<
  DefaultSchemaTableNameOrOptions extends
    | keyof DefaultSchema["Tables"]
    | { schema: keyof DatabaseWithoutInternals },
  TableName extends DefaultSchemaTableNameOrOptions extends {
    schema: keyof DatabaseWithoutInternals
  }
    ? keyof DatabaseWithoutInternals[DefaultSchemaTableNameOrOptions["schema"]]["Tables"]
    : never = never
> = DefaultSchemaTableNameOrOptions extends { schema: keyof DatabaseWithoutInternals }
  ? DatabaseWithoutInternals[DefaultSchemaTableNameOrOptions["schema"]]["Tables"][TableName] extends {
      Update: infer U
    }
    ? U
    : never
  : DefaultSchemaTableNameOrOptions extends keyof DefaultSchema["Tables"]
  ? DefaultSchema["Tables"][DefaultSchemaTableNameOrOptions] extends {
      Update: infer U
    }
    ? U
    : never
  : never

export type Enums<
  DefaultSchemaEnumNameOrOptions extends
    | keyof DefaultSchema["Enums"]
    | { schema: keyof DatabaseWithoutInternals },
  EnumName extends DefaultSchemaEnumNameOrOptions extends {
    schema: keyof DatabaseWithoutInternals
  }
    ? keyof DatabaseWithoutInternals[DefaultSchemaEnumNameOrOptions["schema"]]["Enums"]
    : never = never
> = DefaultSchemaEnumNameOrOptions extends { schema: keyof DatabaseWithoutInternals }
  ? DatabaseWithoutInternals[DefaultSchemaEnumNameOrOptions["schema"]]["Enums"][EnumName]
  : DefaultSchemaEnumNameOrOptions extends keyof DefaultSchema["Enums"]
  ? DefaultSchema["Enums"][DefaultSchemaEnumNameOrOptions]
  : never

export type CompositeTypes<
  PublicCompositeTypeNameOrOptions extends
    | keyof DefaultSchema["CompositeTypes"]
    | { schema: keyof DatabaseWithoutInternals },
  CompositeTypeName extends PublicCompositeTypeNameOrOptions extends {
    schema: keyof DatabaseWithoutInternals
  }
    ? keyof DatabaseWithoutInternals[PublicCompositeTypeNameOrOptions["schema"]]["CompositeTypes"]
    : never = never
> = PublicCompositeTypeNameOrOptions extends { schema: keyof DatabaseWithoutInternals }
  ? DatabaseWithoutInternals[PublicCompositeTypeNameOrOptions["schema"]]["CompositeTypes"][CompositeTypeName]
  : PublicCompositeTypeNameOrOptions extends keyof DefaultSchema["CompositeTypes"]
  ? DefaultSchema["CompositeTypes"][PublicCompositeTypeNameOrOptions]
  : never

export const Constants = {
  "public": {
          Enums: {
            "actor_kind": ["user", "service", "staff", "api_key", "partner", "shopify", "operator", "system"],"license_tier": ["starter", "growth", "enterprise"],"member_role": ["reader", "admin", "owner"],"member_status": ["removed", "pending", "active"],"partner_auth_mode": ["secret", "hmac"],"partner_connect_mode": ["nonce", "token"],"partner_event": ["approved", "disconnect", "sync"],"partner_permission": ["READ_ONLY", "READ_WRITE"],"partner_status": ["not_connected", "pending_merchant_approval", "active", "rejected", "disconnected", "expired"],"token_kind": ["expiring", "non_expiring", "custom_app"]
          }
        }
} as const
